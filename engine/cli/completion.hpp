// What may follow on a command line, for the completion scripts in engine/package.
#pragma once

#include <string>
#include <vector>

#include "engine/cli/command.hpp"

namespace panelscope::cli {

/// The scripts call the program with this in place of a command.
constexpr std::string_view kCompleteCommand = "__complete";

/// `words` follow the program's name, and the last one is being typed. Prints `files` or `words`, for whether
/// a file may stand there, and then each whole word that may, a line each.
void print_completions(CLI::App& app, std::vector<std::string> words);

}  // namespace panelscope::cli
