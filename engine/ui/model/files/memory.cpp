#include "engine/ui/model/files/memory.hpp"

#include <algorithm>
#include <cstdlib>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/loader/toml_entries.hpp"

namespace panelscope::ui {
namespace {

constexpr std::string_view kMemoryFile = "window.toml";

/// A file's name need not be UTF-8, which TOML must be.
bool fits_toml(const std::string& text) {
  try {
    return !read_toml("a = " + toml_string(text), "").empty();
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

std::filesystem::path state_folder() {
  if (const char* state = std::getenv("XDG_STATE_HOME"); state != nullptr && *state == '/')
    return std::filesystem::path(state) / "panelscope";
  const char* home = std::getenv("HOME");
  if (home == nullptr || *home == '\0') throw Error("neither XDG_STATE_HOME nor HOME is set");
  return std::filesystem::path(home) / ".local/state/panelscope";
}

Memory Memory::recall() {
  constexpr std::size_t kMostBytes = 1 << 18;
  constexpr long long kMostPixels = 1 << 14;
  Memory memory;
  try {
    const std::filesystem::path file = state_folder() / kMemoryFile;
    for (const Entry& entry : read_toml(read_file(file, kMostBytes, "the window's memory"), file)) {
      const auto pixels =
          static_cast<int>(std::clamp(parse_integer(entry.value).value_or(0), 0LL, kMostPixels));
      if (entry.key == "width") memory.window.width = pixels;
      if (entry.key == "height") memory.window.height = pixels;
      if (entry.key == "tab") memory.tab = entry.value;
      if (entry.key == "sidebar") memory.show_sidebar = entry.value != "false";
      if (entry.key == "sidebar_width") memory.dividers.sidebar_width = pixels;
      if (entry.key == "dock_height") memory.dividers.dock_height = pixels;
      if (entry.key.starts_with("recent.")) memory.recent.push_back(entry.value);
    }
  } catch (const Error&) {
    return {};
  }
  return memory;
}

void Memory::store() const {
  std::string text = fmt::format(
      "# What panelscope's window remembers. Delete this file to start afresh.\n"
      "width = {}\nheight = {}\ntab = {}\nsidebar = {}\nsidebar_width = {}\ndock_height = {}\nrecent = [\n",
      window.width, window.height, toml_string(tab), show_sidebar, dividers.sidebar_width,
      dividers.dock_height);
  for (const std::string& path : recent) {
    if (fits_toml(path)) text += fmt::format("  {},\n", toml_string(path));
  }
  write_file(state_folder() / kMemoryFile, text + "]\n");
}

}  // namespace panelscope::ui
