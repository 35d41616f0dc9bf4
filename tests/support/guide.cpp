#include "tests/support/guide.hpp"

#include "engine/base/files.hpp"

namespace panelscope::test {

Outcome run_guide(const Scratch& folder, const std::string& page, const std::string& heading,
                  const std::string& first) {
  const std::string text = read_file(PANELSCOPE_DOCS_DIR "/" + page, 1 << 20, "a page");
  const std::size_t start = text.find(heading);
  const std::size_t end = text.find("\n## ", start);
  std::string commands = first + '\n';
  for (std::size_t at = text.find("```sh\n", start); at < end; at = text.find("```sh\n", at)) {
    at += 6;
    commands += text.substr(at, text.find("```", at) - at);
  }
  return run_shell("cd " + shell_word(folder.path()) +
                   "; PATH=" + shell_word(std::filesystem::path(program_path()).parent_path().string()) +
                   ":$PATH\n" + commands);
}

}  // namespace panelscope::test
