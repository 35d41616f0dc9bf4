// Contrast by the direction from which the glass is seen. The simulation gives the states in which white and
// black leave the crystal, and the optics give the light of those toward each direction.
#pragma once

#include "engine/analysis/meters/measurement.hpp"

namespace panelscope {

/// Starts the simulator cold.
Measurement measure_viewing(Simulator& simulator, const Progress& progress = {});

}  // namespace panelscope
