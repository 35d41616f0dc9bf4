// A solved cell: the family of static director solutions, by one state that runs from 0 (no field)
// to 1 (the highest voltage) in proportion to arc length.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "engine/base/units.hpp"
#include "engine/cell/cell_spec.hpp"
#include "engine/cell/interpolation.hpp"
#include "engine/cell/modes/director.hpp"
#include "engine/cell/response/lag_table.hpp"

namespace panelscope {

/// The family ends at this voltage. Under a higher one the rate at state 1 is still positive, so whoever
/// steps the state stops it at 1.
constexpr Volts kMaxCellVolts = 12;

/// A state outside 0 to 1 reads as the nearer end.
class Cell {
 public:
  /// Throws Error for constants or a temperature that give no working cell.
  Cell(const CellSpec& spec, double temperature_c);

  /// Of crystal and alignment layers in series, in pF per square millimetre.
  [[nodiscard]] double capacitance(double state) const {
    const cell::TablePlace place = cell::table_place(state);
    return place.blend(table_[place.index].capacitance_pf_mm2, table_[place.index + 1].capacitance_pf_mm2);
  }
  /// d(state)/dt, per second, under a mean-square voltage.
  [[nodiscard]] double rate(double state, double volts_squared) const {
    const double own = one_state_rate(state, volts_squared);
    return lags_ ? own / lags_->at(state, std::sqrt(volts_squared)) : own;
  }
  /// Null unless the response is corrected.
  [[nodiscard]] const cell::LagTable* lags() const { return lags_ ? &*lags_ : nullptr; }
  /// The rate without the lag. It is linear in `volts_squared`.
  [[nodiscard]] double one_state_rate(double state, double volts_squared) const {
    const cell::TablePlace place = cell::table_place(state);
    return place.blend(table_[place.index].rate(volts_squared), table_[place.index + 1].rate(volts_squared));
  }
  /// The state that a slowly rising voltage leaves the cell in.
  [[nodiscard]] double static_state(Volts volts) const;
  [[nodiscard]] Volts holding_volts(double state) const;
  [[nodiscard]] double mid_tilt_deg(double state) const;
  /// The turn of the middle layer from the entrance director, in the plane of the glass.
  [[nodiscard]] double mid_twist_deg(double state) const;
  [[nodiscard]] cell::Profile profile(double state) const;
  /// At the cell's temperature.
  [[nodiscard]] const CellSpec& spec() const { return spec_; }
  /// Between ideal polarizers; 1 is all that the first one passes.
  [[nodiscard]] double transmittance(double state, double wavelength_nm) const;

 private:
  /// Drive and relaxation are smooth in the state, which the holding voltage is not at a low pretilt.
  struct Entry {
    double capacitance_pf_mm2 = 0;
    double drive_per_v2_s = 0;
    double relaxation_per_s = 0;
    /// The highest holding voltage of this state and all before it, squared.
    double peak_volts_squared = 0;

    [[nodiscard]] double rate(double volts_squared) const {
      return drive_per_v2_s * volts_squared - relaxation_per_s;
    }
  };

  CellSpec spec_;
  std::vector<cell::Equilibrium> equilibria_;
  /// The state of each equilibrium. The last lies just beyond 1.
  std::vector<double> states_;
  std::vector<Entry> table_;
  std::optional<cell::LagTable> lags_;
};

}  // namespace panelscope
