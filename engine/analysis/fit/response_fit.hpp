// Makes a panel as fast as a datasheet says: by the crystal's viscosity, and where that is not enough by the
// gap.
#pragma once

#include "engine/analysis/fit/freedoms.hpp"
#include "engine/analysis/meters/measurement.hpp"

namespace panelscope {

/// Rise plus fall, as `measure response` gives them.
Measurement::Figure rise_plus_fall(Simulator& simulator);

/// In the order in which they move.
std::array<FreeConstant, 2> response_constants(const Panel& panel);

/// Leaves the simulator with the panel that came nearest.
void fit_response(Simulator& simulator, double wanted_ms, const Progress& progress);

}  // namespace panelscope
