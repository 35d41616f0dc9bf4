// What the window remembers from one run to the next.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "engine/ui/model/geometry.hpp"

namespace panelscope::ui {

/// How the user has divided the window, in the pixels of an ordinary screen. 0 leaves it to the layout.
struct Dividers {
  int sidebar_width = 0;
  int dock_height = 0;
};

struct Memory {
  /// In the window system's units. Empty until the user has sized the window.
  Size window = {};
  std::string tab = {};
  bool show_sidebar = true;
  Dividers dividers = {};
  /// Whole paths, the latest first.
  std::vector<std::string> recent = {};

  /// What cannot be read is forgotten: it is no reason not to start.
  static Memory recall();
  /// Throws Error if it cannot be written.
  void store() const;
};

/// Under XDG_STATE_HOME, or else ~/.local/state. Throws Error if neither is set.
std::filesystem::path state_folder();

}  // namespace panelscope::ui
