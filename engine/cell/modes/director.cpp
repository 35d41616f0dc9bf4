#include "engine/cell/modes/director.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/base/error.hpp"
#include "engine/cell/modes/frank_energy.hpp"

namespace panelscope::cell {
namespace {

constexpr double kLongestStepRad = 0.025;
constexpr double kStepGrowth = 1.3;
constexpr int kMostSteps = 2000;

double total_twist_deg(const Field& n) {
  double sum = 0;
  for (int i = 0; i < kLayers; ++i) {
    sum += std::atan2(n(0, i) * n(1, i + 1) - n(1, i) * n(0, i + 1),
                      n(0, i) * n(0, i + 1) + n(1, i) * n(1, i + 1));
  }
  return sum / kRadiansPerDegree;
}

Error twist_not_kept(const CellSpec& spec) {
  return Error(
      "cell.twist_deg is {:g}, but this crystal would slip to another twist, at rest or when switched: bring "
      "cell.gap_over_pitch ({:g}) nearer to {:.2g}, lower the twist or the pretilt, or use elastic constants "
      "more like a real mixture's",
      spec.twist_deg, spec.gap_over_pitch, spec.twist_deg / 360);
}

/// Lets an even helix relax. The damping keeps each step short and downhill, so that the profile ends in
/// the nearest minimum.
Field rest_profile(const CellSpec& spec) {
  const double tilt = biased_rad(spec.pretilt_deg);
  Field n;
  double depth = 0;
  for (int i = 0; i <= kLayers; ++i) {
    const double twist = spec.twist_deg * kRadiansPerDegree * depth;
    n.col(i) =
        Eigen::Vector3d(std::cos(tilt) * std::cos(twist), std::cos(tilt) * std::sin(twist), std::sin(tilt));
    if (i < kLayers) depth += layer_shares()[i];
  }
  double damping_pn = 0;
  for (int i = 0; i < kMostSteps; ++i) {
    const FrankEnergy energy(spec, n, 0, damping_pn);
    const Field step = energy.newton_step();
    if (!energy.convex() || length(step) > 0.05) {
      damping_pn = 2 * damping_pn + 0.01 * spec.k11_pn;
      continue;
    }
    turn_by(n, step);
    damping_pn /= 4;
    if (length(step) < 1e-10) {
      if (std::abs(total_twist_deg(n) - spec.twist_deg) > 1) break;
      return n;
    }
  }
  throw twist_not_kept(spec);
}

/// An equilibrium and the way on from it. The slopes are by arc length.
struct PathPoint {
  Field n;
  double load_pn = 0;
  Field tangent;
  double load_slope = 0;
  double mean_term = 0;
  double term_slope = 0;
};

/// `onward` picks one of the tangent's two senses.
PathPoint path_point(const CellSpec& spec, const Field& n, double load_pn, const Field& onward) {
  const FrankEnergy energy(spec, n, load_pn);
  const Field by_load = energy.load_response();
  const double load_slope = std::copysign(1 / length(by_load), inner(by_load, onward));
  const Field tangent = load_slope * by_load;
  return {n, load_pn, tangent, load_slope, energy.mean_term(), energy.term_slope(tangent)};
}

/// The equilibrium that lies `step` along the tangent. The load is an unknown, so a fold is no obstacle.
/// Nothing if the step is too long to be sure of staying on the same branch.
std::optional<PathPoint> advance(const CellSpec& spec, const PathPoint& from, double step) {
  Field n = from.n;
  turn_by(n, step * from.tangent);
  double load_pn = from.load_pn + step * from.load_slope;
  for (int i = 0; i < 8; ++i) {
    const FrankEnergy energy(spec, n, load_pn);
    const Field at_fixed_load = energy.newton_step();
    const Field by_load = energy.load_response();
    const double more_load_pn =
        (step - inner(from.tangent, n + at_fixed_load - from.n)) / inner(from.tangent, by_load);
    const Field change = at_fixed_load + more_load_pn * by_load;
    turn_by(n, change);
    load_pn += more_load_pn;
    if (length(change) < 1e-4 * step + 1e-12 && std::abs(more_load_pn) < 1e-4 * std::abs(load_pn)) {
      PathPoint next = path_point(spec, n, load_pn, from.tangent);
      if (inner(next.tangent, from.tangent) > 0.98 && length(n - from.n) < 1.05 * step) return next;
      break;
    }
  }
  return std::nullopt;
}

Equilibrium equilibrium_at(const ElectricField& field, const PathPoint& point, double arc) {
  return {profile_of(point.n), arc, point.load_pn / field.load_per_v2(point.mean_term),
          field.capacitance(point.mean_term), field.capacitance_slope(point.mean_term) * point.term_slope};
}

}  // namespace

const std::array<double, kLayers>& layer_shares() {
  static const auto shares = [] {
    std::array<double, kLayers> made{};
    for (int i = 0; i < kLayers; ++i)
      made[i] = (1 - 0.8 * std::cos(2 * std::numbers::pi * (i + 0.5) / kLayers)) / kLayers;
    return made;
  }();
  return shares;
}

std::vector<Equilibrium> solve_equilibria(const CellSpec& spec, Volts until) {
  PathPoint point = path_point(spec, rest_profile(spec), 0, Field::Zero());
  const ElectricField field(spec);
  std::vector<Equilibrium> family{equilibrium_at(field, point, 0)};

  // The scale of the load in the first steps: that of the threshold, or the highest one asked for if that is
  // lower.
  const double scale_pn = std::min(field.threshold_pn(), field.load_per_v2(point.mean_term) * until * until);

  double step = kLongestStepRad;
  for (int i = 0; i < kMostSteps; ++i) {
    step = std::min(
        {step, kLongestStepRad, (0.2 * point.load_pn + 0.05 * scale_pn) / std::abs(point.load_slope)});
    const std::optional<PathPoint> next = advance(spec, point, step);
    if (!next) {
      step /= 2;
      continue;
    }
    // A fold that reaches zero field, or on which the crystal lies down again, leads to another twist.
    if (next->load_pn <= 0 || next->term_slope >= 0) throw twist_not_kept(spec);
    family.push_back(equilibrium_at(field, *next, family.back().arc + length(next->n - point.n)));
    if (family.back().volts_squared > until * until && family.size() >= 4) return family;
    point = *next;
    step *= kStepGrowth;
  }
  throw Error("cell: no steady director was found beyond {:.3g} V: use constants more like a real mixture's",
              std::sqrt(family.back().volts_squared));
}

}  // namespace panelscope::cell
