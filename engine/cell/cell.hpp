// A solved cell: the family of static director solutions, by one state that runs from 0 (no field)
// to 1 (the highest voltage) in proportion to arc length.
#pragma once

#include <array>
#include <vector>

#include "chips/units.hpp"
#include "engine/cell/cell_spec.hpp"

namespace panelscope {

/// The family ends at this voltage; a higher one drives the state no further than 1.
constexpr Volts kMaxCellVolts = 12;

class Cell {
 public:
  Cell(const CellSpec& spec, double temperature_c);

  /// Of crystal and alignment layers in series, in pF per square millimetre.
  [[nodiscard]] double capacitance(double state) const;
  /// d(state)/dt, per second, under a mean-square voltage. It is linear in `volts_squared`.
  [[nodiscard]] double rate(double state, double volts_squared) const;
  /// The state that a slowly rising voltage leaves the cell in.
  [[nodiscard]] double static_state(Volts volts) const;
  [[nodiscard]] Volts holding_volts(double state) const;
  [[nodiscard]] double mid_tilt_deg(double state) const;
  /// Between ideal polarizers; 1 is all that the first one passes.
  [[nodiscard]] double transmittance(double state, double wavelength_nm) const;
};

}  // namespace panelscope
