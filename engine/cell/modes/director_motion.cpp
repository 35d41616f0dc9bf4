#include "engine/cell/modes/director_motion.hpp"

#include <algorithm>
#include <cmath>

#include "engine/cell/modes/frank_energy.hpp"

namespace panelscope::cell {
namespace {

Field field_of(const Profile& profile) {
  Field n;
  for (int i = 0; i <= kLayers; ++i)
    n.col(i) = Eigen::Vector3d(profile[i].x, profile[i].y, profile[i].z).normalized();
  return n;
}

double mean_term_of(const ElectricField& field, const Field& n) {
  double mean = 0;
  for (int i = 0; i <= kLayers; ++i) mean += face_share(i) * field.term(field.axis().dot(n.col(i))).value;
  return mean;
}

}  // namespace

bool follow_director(const CellSpec& spec, const Profile& start, const Profile& end, Volts volts, double pace,
                     const std::function<bool(const Moment&)>& go_on) {
  const ElectricField field(spec);
  Field n = field_of(start);
  const double way_rad = length(field_of(end) - n);
  // mPa s um^2 is pN ms.
  const double friction_pn_ms = spec.gamma1_mpas * spec.gap_um * spec.gap_um;
  const double relaxation_ms = friction_pn_ms / (std::numbers::pi * std::numbers::pi * spec.k22_pn);
  double mean_term = mean_term_of(field, n);

  Moment now;
  Field last_change = Field::Zero();
  double last_ms = 0;
  double step_ms =
      0.03 * pace * relaxation_ms / (1 + field.load_per_v2(mean_term) * volts * volts / field.threshold_pn());
  for (int tries = static_cast<int>(400 / pace); tries > 0 && step_ms < 1e3 * relaxation_ms; --tries) {
    // The velocity at the end of the step is (own change - past last_change) / step.
    const double ratio = last_ms > 0 ? step_ms / last_ms : 0;
    const double own = (1 + 2 * ratio) / (1 + ratio);
    const double past = ratio * ratio / (1 + ratio);
    const double load_pn = field.load_per_v2(mean_term) * volts * volts;
    const FrankEnergy energy(spec, n, load_pn, own * friction_pn_ms / step_ms);
    Field change =
        energy.newton_step() + energy.torque_response(past * friction_pn_ms / step_ms * last_change);
    // At a constant voltage the load follows the capacitance.
    const Field by_term = load_pn * field.load_gain(mean_term) * energy.load_response();
    change += by_term * (energy.term_slope(change) / (1 - energy.term_slope(by_term)));

    const double turn_rad = change.colwise().norm().maxCoeff();
    if (!energy.convex() || !(turn_rad < 2 * pace)) {
      step_ms /= 2;
      continue;
    }
    const double velocity_change = last_ms > 0 ? length(change - ratio * last_change) / length(change) : pace;
    turn_by(n, change);
    mean_term = mean_term_of(field, n);
    now = {now.time_ms + step_ms, profile_of(n), field.capacitance(mean_term)};
    if (!go_on(now)) return true;
    if (turn_rad < 1e-13) break;
    last_change = change;
    last_ms = step_ms;
    step_ms *=
        std::clamp(pace / std::max({velocity_change, turn_rad, 3 * length(change) / way_rad}), 0.5, 1.5);
  }
  return false;
}

}  // namespace panelscope::cell
