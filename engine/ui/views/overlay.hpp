// The overlay's frame: the glass's stage, the bar and dock under it, and the sidebar, each filled by its
// views.
#pragma once

#include "engine/ui/model/layout.hpp"
#include "engine/ui/model/workbench.hpp"

namespace panelscope::ui {

/// What the open tab needs now.
Room wanted_room(const Workbench& bench);

/// Within a frame of Dear ImGui. `scale` is that of the layout.
void draw_overlay(Workbench& bench, const Layout& layout, float scale);

}  // namespace panelscope::ui
