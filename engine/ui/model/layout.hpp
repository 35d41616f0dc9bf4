// How the window is shared between the glass, the bar and dock under it and the sidebar.
#pragma once

#include "engine/panel/panel.hpp"
#include "engine/ui/model/geometry.hpp"

namespace panelscope::ui {

/// What a tab asks for, in the pixels of an ordinary screen. A small window gives less.
struct Room {
  int dock_height = 0;
  /// On each side of the glass.
  int margin = 0;
};

struct Layout {
  Rect stage;  ///< The glass's area with its margin.
  Rect glass;  ///< Never empty.
  Rect bar;
  Rect dock;
  Rect sidebar;
};

/// The sidebar gives up some width if that lets the glass show unresampled.
Layout lay_out(Size window, const Panel::Glass& glass, float scale, bool with_sidebar, Room room = {});

/// A window that shows the glass at a whole zoom, as far as the screen allows.
Size first_window_size(Size screen, const Panel::Glass& glass, float scale);

}  // namespace panelscope::ui
