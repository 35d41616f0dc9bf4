#include "tests/support/scratch.hpp"

#include <cstdlib>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"

namespace panelscope::test {

Scratch::Scratch() {
  std::string name = (std::filesystem::temp_directory_path() / "panelscope-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw Error("{}: cannot make the folder", name);
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(std::string_view name, std::string_view bytes) const {
  write_file(path(name), bytes);
  return path(name);
}

std::string Scratch::read(std::string_view name) const {
  return read_file(path(name), 1U << 30, "a test file");
}

std::optional<std::filesystem::path> outside_data() {
  const char* folder = std::getenv("PANELSCOPE_OUTSIDE_DATA");
  if (folder == nullptr || *folder == 0) return std::nullopt;
  return folder;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace panelscope::test
