// `--init`, and the options that settle how its file is read.
#pragma once

#include "engine/cli/command.hpp"
#include "engine/loader/start_up.hpp"

namespace panelscope::cli {

class InitOption {
 public:
  /// The object must outlive the parsing.
  void add_to(CLI::App& command);

  [[nodiscard]] bool given() const { return !file.empty(); }
  [[nodiscard]] const InitOptions& options() const { return options_; }
  /// Reads it and prints its notes, the first time. `model` is the chip that the user has named.
  [[nodiscard]] const InitFile& read(std::optional<chips::ControllerModel> model) const;
  /// Another file with the same `--define`. It may be a trace, whose commands before its first pixels count.
  [[nodiscard]] InitFile read_other(const std::string& path, std::optional<chips::ControllerModel> model,
                                    const std::string& name = {}) const;

  std::string file;

 private:
  InitOptions options_;
  mutable std::optional<InitFile> read_;
};

}  // namespace panelscope::cli
