// What the user has chosen to look at. None of it bears on the simulation.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/ui/model/camera.hpp"
#include "engine/ui/model/files/memory.hpp"

namespace panelscope::ui {

/// At the glass.
struct Look {
  View view = View::light;
  Camera camera;
  /// In the window, while the mouse is over the glass's area.
  std::optional<Point> cursor;
  bool magnify = false;
};

/// In the overlay.
struct Navigation {
  std::string tab = "Drive";
  Dividers dividers;
  bool show_sidebar = true;
  bool show_help = false;
  bool quit = false;
};

/// What stands in the overlay's text fields.
struct TypedText {
  std::string open_path;
  std::string save_path;
  /// What `save_path` was filled with, so that it is filled again for another panel.
  std::string offered_path;
  std::string filter;
};

}  // namespace panelscope::ui
