#include "engine/cell/modes/material.hpp"

#include <cmath>
#include <string_view>

#include "engine/base/error.hpp"

namespace panelscope::cell {
namespace {

constexpr double kReferenceC = 25;
constexpr double kZeroCelsiusK = 273.15;
constexpr double kBoltzmannEvPerK = 8.617333e-5;
constexpr double kHallerExponent = 0.18;
/// The lowest temperature that is taken. Display mixtures freeze well above it.
constexpr double kColdestC = -100;

void require_above(std::string_view key, double value, double limit) {
  if (!std::isfinite(value) || value <= limit)
    throw Error("cell.{} is {:g}, but must be above {:g}", key, value, limit);
}

void require_at_least(std::string_view key, double value, double limit) {
  if (!std::isfinite(value) || value < limit)
    throw Error("cell.{} is {:g}, but must be at least {:g}", key, value, limit);
}

void require_within(std::string_view key, double value, double low, double high) {
  if (std::isnan(value) || value < low || value > high)
    throw Error("cell.{} is {:g}, but must be from {:g} to {:g}", key, value, low, high);
}

void check_constants(const CellSpec& spec) {
  require_above("k11_pn", spec.k11_pn, 0);
  require_above("k22_pn", spec.k22_pn, 0);
  require_above("k33_pn", spec.k33_pn, 0);
  require_at_least("eps_perpendicular", spec.eps_perpendicular, 1);
  require_at_least("eps_parallel", spec.eps_parallel, 1);
  require_at_least("n_e", spec.n_e, 1);
  require_at_least("n_o", spec.n_o, 1);
  require_above("gamma1_mpas", spec.gamma1_mpas, 0);
  require_above("clearing_point_c", spec.clearing_point_c, kReferenceC);
  require_within("activation_energy_ev", spec.activation_energy_ev, 0, 5);
  require_above("gap_um", spec.gap_um, 0);
  require_within("twist_deg", spec.twist_deg, 0, 360);
  require_within("pretilt_deg", spec.pretilt_deg, 0, 90);
  require_within("gap_over_pitch", spec.gap_over_pitch, -2, 2);
  require_at_least("alignment_nm", spec.alignment_nm, 0);
  if (spec.alignment_nm > 0) require_above("alignment_eps", spec.alignment_eps, 0);
  require_within("polarizer_deg", spec.polarizer_deg, -720, 720);
  require_within("analyzer_deg", spec.analyzer_deg, -720, 720);
  require_at_least("compensator_nm", spec.compensator_nm, 0);
  require_above("electrode_spacing_um", spec.electrode_spacing_um, 0);
  require_within("rubbing_deg", spec.rubbing_deg, 0, 90);
  require_above("field_share", spec.field_share, 0);
  if (const std::string why_not = why_no_mode(spec); !why_not.empty()) throw Error("{}", why_not);
}

/// Scales the difference of the two and keeps their isotropic mean, (along + 2 across) / 3.
void scale_anisotropy(double& along, double& across, double factor) {
  const double change = (factor - 1) * (along - across);
  along += 2 * change / 3;
  across -= change / 3;
}

}  // namespace

std::string why_no_mode(const CellSpec& spec) {
  constexpr double kMostLyingDeg = 30;
  constexpr double kLeastStandingDeg = 60;
  const bool along_field = spec.eps_parallel > spec.eps_perpendicular;
  if (spec.eps_parallel == spec.eps_perpendicular)
    return "cell.eps_parallel and cell.eps_perpendicular are equal, so no field turns the crystal";
  if (spec.field == FieldDirection::in_plane) {
    if (spec.twist_deg == 0 && spec.pretilt_deg <= kMostLyingDeg) return {};
    return fmt::format("an in-plane field needs cell.twist_deg = 0 and a cell.pretilt_deg of {} at most",
                       kMostLyingDeg);
  }
  if (along_field && spec.pretilt_deg > kMostLyingDeg) {
    return fmt::format(
        "cell.pretilt_deg is {:g}, but a crystal that a field raises takes {} at most; a VA cell has "
        "cell.eps_parallel below cell.eps_perpendicular",
        spec.pretilt_deg, kMostLyingDeg);
  }
  if (!along_field && spec.pretilt_deg < kLeastStandingDeg) {
    return fmt::format(
        "cell.eps_parallel is {:g}, but must exceed cell.eps_perpendicular ({:g}) for a field to raise the "
        "crystal; a VA cell, which a field lays down, has a cell.pretilt_deg from {} to 90",
        spec.eps_parallel, spec.eps_perpendicular, kLeastStandingDeg);
  }
  return {};
}

CellSpec at_temperature(const CellSpec& spec, double temperature_c) {
  check_constants(spec);
  if (std::isnan(temperature_c) || temperature_c < kColdestC)
    throw Error("temperature_c is {:g}, but must be at least {:g}", temperature_c, kColdestC);
  if (temperature_c >= spec.clearing_point_c) {
    throw Error("temperature_c is {:g}, but the crystal is a plain liquid from its clearing point of {:g} C",
                temperature_c, spec.clearing_point_c);
  }
  const double order = std::pow(
      (spec.clearing_point_c - temperature_c) / (spec.clearing_point_c - kReferenceC), kHallerExponent);
  const double colder_per_k = 1 / (temperature_c + kZeroCelsiusK) - 1 / (kReferenceC + kZeroCelsiusK);

  CellSpec now = spec;
  now.k11_pn *= order * order;
  now.k22_pn *= order * order;
  now.k33_pn *= order * order;
  scale_anisotropy(now.eps_parallel, now.eps_perpendicular, order);
  scale_anisotropy(now.n_e, now.n_o, order);
  now.gamma1_mpas *= order * std::exp(spec.activation_energy_ev / kBoltzmannEvPerK * colder_per_k);
  if (std::min(now.eps_parallel, now.eps_perpendicular) < 1) {
    throw Error("temperature_c is {:g}, too cold for this crystal: cell.{} would fall below 1", temperature_c,
                now.eps_perpendicular < 1 ? "eps_perpendicular" : "eps_parallel");
  }
  return now;
}

}  // namespace panelscope::cell
