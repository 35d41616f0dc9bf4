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
/// The cases, and the open one's cause, cure and controls.
void gallery_view(State& state);
/// In the middle of `area`.
void flash_warning(State& state, Rect area);
void settings_view(State& state);
/// The meters and tuners with the last figures; their charts go into the dock.
void measure_view(State& state);
bool has_charts(const State& state);
void charts_view(State& state);
void help_view();
/// A job's progress, the message, the warnings and the stage times.
void status_view(const State& state);

}  // namespace panelscope::ui
