// A panel's settings against the recommended operating conditions of its chips.
#pragma once

#include <vector>

#include "engine/panel/panel.hpp"
#include "engine/panel/violation.hpp"

namespace panelscope {

/// Supplies, references with their faults, load and temperature.
std::vector<Violation> check_conditions(const Panel& panel);

/// Those, and the waveform of the built-in controller: if this finds nothing, neither does a check of it.
std::vector<Violation> check_panel(const Panel& panel);

/// The bounds, in seconds, that the column drivers' AC table gives a symbol that is in ns.
Range ac_range(const Panel& panel, std::string_view symbol);

}  // namespace panelscope
