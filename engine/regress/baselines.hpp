// Where a suite's baselines lie: those of display.toml are display.baselines/CASE.FRAME.png, and
// CASE++FILE.FRAME.png for the files of a glob.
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
  /// The case's files from frame `first` on, as the run found them.
  [[nodiscard]] std::vector<std::filesystem::path> files_from(const Case& owner, int first) const;
  /// Every file in the folder, as the run found them.
  [[nodiscard]] std::vector<std::filesystem::path> all_files() const;
  /// Removes the frames from `frames` on, and the temporary files of an update that was killed.
  void remove_leftovers(const Case& owner, int frames) const;
  /// A case for each file that has baselines under a glob which no longer matches it. Without these, a
  /// simulation that wrote no trace would pass.
  [[nodiscard]] std::vector<Case> lost_cases(const Suite& suite) const;
  /// Baselines that belong to no case of the suite.
  [[nodiscard]] std::vector<std::filesystem::path> orphans(const Suite& suite) const;

 private:
  std::filesystem::path folder_;
  /// The names in the folder when the run began.
  std::vector<std::string> names_;
};

}  // namespace panelscope::regress
