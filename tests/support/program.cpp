#include "tests/support/program.hpp"

#include <sys/wait.h>

#include <cstdlib>

#include "tests/support/scratch.hpp"

namespace panelscope::test {

std::string program_path() { return PANELSCOPE_PROGRAM; }

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return word + "'";
}

Outcome run_shell(const std::string& command) {
  const Scratch scratch;
  const std::string line = "bash -c " + shell_word(command) + " </dev/null >" +
                           shell_word(scratch.path("out")) + " 2>" + shell_word(scratch.path("err"));
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), scratch.read("out"),
          scratch.read("err")};
}

Outcome run_panelscope(const std::vector<std::string>& arguments) {
  std::string command = shell_word(program_path());
  for (const std::string& argument : arguments) command.append(" ").append(shell_word(argument));
  return run_shell(command);
}

}  // namespace panelscope::test
