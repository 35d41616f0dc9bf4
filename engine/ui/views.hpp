// The overlay's views, a file each. They read the State and make requests of it.
#pragma once

#include "engine/ui/layout.hpp"
#include "engine/ui/state.hpp"

namespace panelscope::ui {

/// Wheel and drag over the glass, and the bar under it with the legend.
void glass_view(State& state, const Layout& layout);

/// Holds all the views below.
void sidebar(State& state, Rect rect);
/// Panel, input and view; pause, step and slow motion.
void source_view(State& state);
/// Inversion, Vcom and the references with their curves; or an STN's bias.
void drive_view(State& state);
void help_view();
/// The message, the warnings and the stage times.
void status_view(const State& state);

}  // namespace panelscope::ui
