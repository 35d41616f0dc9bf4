// How the window is shared between the glass, the bar under it and the sidebar.
#pragma once

#include "engine/panel/panel.hpp"
#include "engine/ui/geometry.hpp"

namespace panelscope::ui {

struct Layout {
  Rect glass;  ///< Never empty.
  Rect bar;
  Rect sidebar;
};

/// The sidebar gives up some width if that lets the glass show unresampled.
Layout lay_out(Size window, const Panel::Glass& glass, float scale, bool with_sidebar);

/// A window that shows the glass at a whole zoom, as far as the screen allows.
Size first_window_size(Size screen, const Panel::Glass& glass, float scale);

}  // namespace panelscope::ui
