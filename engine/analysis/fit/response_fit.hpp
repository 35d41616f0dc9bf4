// Makes a panel as fast as a datasheet says.
//
// The crystal's viscosity moves first, and where that is not enough the gap. But a TFT pixel that holds its
// charge falls short of a large step until it is written again, so no crystal takes it much below one frame.
// Makers then give white a lower voltage than it needs, and the pixel more storage, and so does the fit.
#pragma once

#include "engine/analysis/fit/freedoms.hpp"
#include "engine/analysis/meters/measurement.hpp"

namespace panelscope {

/// Rise plus fall, as `measure response` gives them.
Measurement::Figure rise_plus_fall(Simulator& simulator);

/// In the order in which they move.
std::array<FreeConstant, 2> response_constants(const Panel& panel);

/// Leaves the simulator with the panel that came nearest. It may tune the references anew unless they must be
/// kept.
void fit_response(Simulator& simulator, double wanted_ms, bool keep_references, const Progress& progress);

}  // namespace panelscope
