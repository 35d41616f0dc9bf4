// Contrast by the direction from which the glass is seen. The simulation gives the voltages that white and
// black leave across the crystal, and the optics give the light of those states toward each direction.
#pragma once

#include "engine/analysis/meters/measurement.hpp"

namespace panelscope {

/// Starts the simulator cold.
Measurement measure_viewing(Simulator& simulator, const Progress& progress = {});

}  // namespace panelscope
