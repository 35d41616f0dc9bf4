// Where a suite's baselines lie: those of display.toml are display.baselines/CASE.FRAME.png.
#pragma once

#include "engine/regress/suite.hpp"

namespace panelscope::regress {

/// The CASE of a file name. A short name of a to z, digits, - and _ stands as it is. Any other is reduced
/// to those and gets a hash, so that it has a file of its own on any file system.
std::string file_stem(std::string_view case_name);

class Baselines {
 public:
  explicit Baselines(const std::filesystem::path& suite_file);

  [[nodiscard]] std::filesystem::path file(const Case& owner, int frame) const;
  /// Removes the frames beyond the case's last, and the temporary files of an update that was killed.
  void remove_leftovers(const Case& owner) const;
  /// Baselines that belong to no case of the suite.
  [[nodiscard]] std::vector<std::filesystem::path> orphans(const Suite& suite) const;

 private:
  std::filesystem::path folder_;
  /// The names in the folder when the run began.
  std::vector<std::string> names_;
};

}  // namespace panelscope::regress
