#include "engine/cell/modes/electric_field.hpp"

#include <algorithm>
#include <cmath>

#include "engine/cell/modes/director.hpp"

namespace panelscope::cell {
namespace {

/// In pF/m. It is also pN/V^2, and pF/mm^2 times um.
constexpr double kEps0 = 8.8541878;

}  // namespace

ElectricField::ElectricField(const CellSpec& spec)
    : spec_(spec),
      axis_(Eigen::Vector3d::UnitZ()),
      delta_eps_(spec.eps_parallel - spec.eps_perpendicular),
      walls_(spec.alignment_nm > 0 ? 2e-3 * spec.alignment_nm / (spec.alignment_eps * spec.gap_um) : 0) {
  const double rubbing = biased_rad(spec.rubbing_deg);
  if (in_plane()) axis_ = {std::sin(rubbing), std::cos(rubbing), 0};
}

ElectricField::Term ElectricField::term(double c) const {
  const double eps = spec_.eps_perpendicular + delta_eps_ * c * c;
  if (in_plane()) return {-eps, -delta_eps_ * c, -delta_eps_};
  const double inverse = 1 / eps;
  const double pull = -delta_eps_ * inverse * inverse;
  return {inverse, pull * c, pull * (1 - 4 * delta_eps_ * c * c * inverse)};
}

double ElectricField::load_per_v2(double mean_term) const {
  const double ratio =
      in_plane() ? spec_.field_share * spec_.gap_um / spec_.electrode_spacing_um : 1 / (mean_term + walls_);
  return kEps0 * ratio * ratio;
}

double ElectricField::load_gain(double mean_term) const { return in_plane() ? 0 : -2 / (mean_term + walls_); }

double ElectricField::capacitance(double mean_term) const {
  return in_plane() ? mean_term * capacitance_slope(mean_term)
                    : kEps0 / (spec_.gap_um * (mean_term + walls_));
}

double ElectricField::threshold_pn() const {
  // Twist in the plane; across the gap, splay of a crystal that lies or bend of one that stands.
  const double stiffness_pn = in_plane()       ? spec_.k22_pn
                              : delta_eps_ > 0 ? spec_.k11_pn * std::pow(spec_.eps_perpendicular, 2)
                                               : spec_.k33_pn * std::pow(spec_.eps_parallel, 2);
  return std::numbers::pi * std::numbers::pi * stiffness_pn / std::abs(delta_eps_);
}

}  // namespace panelscope::cell
