#include "engine/cell/cell.hpp"

#include <algorithm>
#include <cmath>

#include "engine/cell/modes/material.hpp"
#include "engine/cell/optics/jones.hpp"

namespace panelscope {
namespace {

/// dC/ds and its product with the holding voltage squared: the two terms of the state equation.
struct StateTerms {
  double drive = 0;
  double relaxation = 0;
};

StateTerms terms_at(const std::vector<cell::Equilibrium>& family, const cell::Cubic& cubic) {
  return {cubic.of([&](int i) { return family[i].capacitance_slope; }),
          cubic.of([&](int i) { return family[i].capacitance_slope * family[i].volts_squared; })};
}

/// Where kMaxCellVolts is reached, between the last two equilibria.
double final_arc(const std::vector<cell::Equilibrium>& family, const std::vector<double>& arcs) {
  double low = arcs[arcs.size() - 2];
  double high = arcs.back();
  for (int i = 0; i < 50; ++i) {
    const double middle = (low + high) / 2;
    const StateTerms terms = terms_at(family, cell::Cubic(arcs, middle));
    (terms.relaxation < terms.drive * kMaxCellVolts * kMaxCellVolts ? low : high) = middle;
  }
  return high;
}

}  // namespace

Cell::Cell(const CellSpec& spec, double temperature_c)
    : spec_(cell::at_temperature(spec, temperature_c)),
      equilibria_(cell::solve_equilibria(spec_, kMaxCellVolts)) {
  std::vector<double> arcs(equilibria_.size());
  std::ranges::transform(equilibria_, arcs.begin(), &cell::Equilibrium::arc);
  const double whole_arc = final_arc(equilibria_, arcs);
  for (const double arc : arcs) states_.push_back(arc / whole_arc);

  // gamma1 gap ds/dt = dC/ds (V^2 - Vs^2) / 2, where pF/mm^2 V^2 / (mPa s um) is 1000 per second.
  const double mobility = 1e3 / (2 * spec_.gamma1_mpas * spec_.gap_um * whole_arc);
  double peak_volts_squared = 0;
  table_.reserve(cell::kTableSteps + 1);
  for (int step = 0; step <= cell::kTableSteps; ++step) {
    const cell::Cubic cubic(states_, static_cast<double>(step) / cell::kTableSteps);
    const StateTerms terms = terms_at(equilibria_, cubic);
    peak_volts_squared = std::max(peak_volts_squared, terms.relaxation / terms.drive);
    table_.push_back({cubic.of([&](int i) { return equilibria_[i].capacitance_pf_mm2; }),
                      mobility * terms.drive, mobility * terms.relaxation, peak_volts_squared});
  }
  if (spec.response == Response::corrected) lags_ = cell::LagTable(*this);
}

double Cell::static_state(Volts volts) const {
  const double squared = volts * volts;
  const auto above = std::ranges::lower_bound(table_, squared, {}, &Entry::peak_volts_squared);
  if (above == table_.begin()) return 0;
  if (above == table_.end()) return 1;
  const auto below = above - 1;
  const double fraction = below->rate(squared) / (below->rate(squared) - above->rate(squared));
  return (static_cast<double>(below - table_.begin()) + std::clamp(fraction, 0.0, 1.0)) / cell::kTableSteps;
}

Volts Cell::holding_volts(double state) const {
  const cell::TablePlace place = cell::table_place(state);
  const Entry& low = table_[place.index];
  const Entry& high = table_[place.index + 1];
  return std::sqrt(std::max(0.0, place.blend(low.relaxation_per_s, high.relaxation_per_s) /
                                     place.blend(low.drive_per_v2_s, high.drive_per_v2_s)));
}

double Cell::mid_tilt_deg(double state) const {
  const cell::Director n = profile(state)[cell::kLayers / 2];
  return std::atan2(n.z, std::hypot(n.x, n.y)) / cell::kRadiansPerDegree;
}

double Cell::mid_twist_deg(double state) const {
  const cell::Director n = profile(state)[cell::kLayers / 2];
  return std::atan2(n.y, n.x) / cell::kRadiansPerDegree;
}

double Cell::transmittance(double state, double wavelength_nm) const {
  return cell::JonesStack(spec_, profile(state)).transmittance(wavelength_nm);
}

cell::Profile Cell::profile(double state) const {
  const cell::Cubic cubic(states_, std::min(1.0, std::max(0.0, state)));
  cell::Profile made;
  for (int face = 0; face <= cell::kLayers; ++face) {
    for (int axis = 0; axis < 3; ++axis)
      made[face][axis] = cubic.of([&](int i) { return equilibria_[i].profile[face][axis]; });
  }
  return made;
}

}  // namespace panelscope
