// Runs programs as a user would: the built panelscope, or any other.
#pragma once

#include <string>
#include <vector>

namespace panelscope::test {

struct Outcome {
  int status = 0;  ///< 128 plus the signal, if one ended it.
  std::string out;
  std::string err;
};

/// The path of the built program.
std::string program_path();
/// `text` as one word for the shell.
std::string shell_word(const std::string& text);

/// A command line for bash, with no standard input.
Outcome run_shell(const std::string& command);
Outcome run_panelscope(const std::vector<std::string>& arguments);

}  // namespace panelscope::test
