// The bare cell, without drivers, films or filters. It needs no back end.
#pragma once

#include "engine/analysis/meters/measurement.hpp"
#include "engine/cell/response/voltage_step.hpp"

namespace panelscope {

/// Its curve at rest and, with `step`, the time of that step.
Measurement measure_cell(const Panel& panel, std::optional<cell::VoltageStep> step = std::nullopt);

}  // namespace panelscope
