// A cell's constants: which values the model takes, and how they change with temperature.
#pragma once

#include <string>

#include "engine/cell/cell_spec.hpp"

namespace panelscope::cell {

/// Empty if the crystal, its alignment and the field make a TN, STN, VA or IPS cell together.
std::string why_no_mode(const CellSpec& spec);

/// The constants as they are at a temperature; at 25 C they are unchanged. With Haller's order parameter
/// S ~ (1 - T / T_clearing)^0.18, K ~ S^2, delta eps ~ S, delta n ~ S and gamma1 ~ S exp(E / kT).
/// Throws Error for constants that describe no cell and for a temperature that leaves no nematic.
CellSpec at_temperature(const CellSpec& spec, double temperature_c);

}  // namespace panelscope::cell
