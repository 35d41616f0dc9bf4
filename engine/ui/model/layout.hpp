// How the window is shared between the glass, the bar and dock under it and the sidebar.
#pragma once

#include "engine/panel/panel.hpp"
#include "engine/ui/model/files/memory.hpp"
#include "engine/ui/model/geometry.hpp"

namespace panelscope::ui {

/// What a tab asks for, in the pixels of an ordinary screen. A small window gives less.
struct Room {
  int dock_height = 0;
  /// On each side of the glass.
  int margin = 0;
  bool timeline = false;
};

struct Layout {
  Rect stage;  ///< The glass's area with its margin.
  Rect glass;  ///< Never empty.
  Rect bar;
  Rect timeline;
  Rect dock;
  Rect sidebar;
};

/// The sidebar and the dock give up some room if that lets all of the glass show unresampled, unless the user
/// has moved their dividers.
Layout lay_out(Size window, const Panel::Glass& glass, float scale, bool with_sidebar, Room room = {},
               Dividers dividers = {});

/// A window that shows the glass pixel for pixel with a dock under it, as far as the screen allows.
Size first_window_size(Size screen, const Panel::Glass& glass, float scale);

}  // namespace panelscope::ui
