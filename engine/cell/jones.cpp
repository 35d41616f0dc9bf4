#include "engine/cell/jones.hpp"

#include <cmath>
#include <complex>
#include <numbers>

namespace panelscope::cell {
namespace {

using Complex = std::complex<double>;

struct JonesVector {
  Complex x;
  Complex y;
};

Complex times_i(Complex value) { return {-value.imag(), value.real()}; }

/// The same light, on axes turned by an angle.
JonesVector on_axes(const JonesVector& light, double angle_deg) {
  const double c = std::cos(angle_deg * kRadiansPerDegree);
  const double s = std::sin(angle_deg * kRadiansPerDegree);
  return {c * light.x + s * light.y, c * light.y - s * light.x};
}

/// Birefringence over that at 550 nm, from one ultraviolet band: delta n ~ 1 / (1 - (band / lambda)^2).
double dispersion(double wavelength_nm) {
  constexpr double kBandNm = 210;
  const auto strength = [](double nm) { return nm * nm / (nm * nm - kBandNm * kBandNm); };
  return strength(wavelength_nm) / strength(550);
}

/// The closed form for an evenly twisted retarder, from the axes of its entrance to those of its exit.
JonesVector through_helix(const JonesVector& light, double half_phase, double twist_rad) {
  const double angle = std::hypot(half_phase, twist_rad);
  const double c = std::cos(angle);
  const double sinc = std::sin(angle) / angle;
  return {c * light.x + sinc * (twist_rad * light.y - half_phase * times_i(light.x)),
          c * light.y - sinc * (twist_rad * light.x - half_phase * times_i(light.y))};
}

}  // namespace

JonesStack::JonesStack(const CellSpec& spec, const Profile& profile) : spec_(spec) {
  for (int i = 0; i < kLayers; ++i) {
    const double x = profile[i][0] + profile[i + 1][0];
    const double y = profile[i][1] + profile[i + 1][1];
    const double z = profile[i][2] + profile[i + 1][2];
    const double flat = x * x + y * y;
    if (flat < 1e-20) continue;
    // 1 / n^2 = cos^2(tilt) / n_e^2 + sin^2(tilt) / n_o^2.
    const double index =
        std::sqrt((flat + z * z) / (flat / (spec.n_e * spec.n_e) + z * z / (spec.n_o * spec.n_o)));
    layers_[i] = {(index - spec.n_o) * layer_shares()[i] * spec.gap_um * 1e3, (x * x - y * y) / flat,
                  2 * x * y / flat};
  }
}

double JonesStack::transmittance(double wavelength_nm) const {
  const double half_phase_per_nm = std::numbers::pi * dispersion(wavelength_nm) / wavelength_nm;
  JonesVector light = on_axes({1, 0}, -spec_.polarizer_deg);
  for (const Retarder& layer : layers_) {
    const double c = std::cos(half_phase_per_nm * layer.retardation_nm);
    const double s = std::sin(half_phase_per_nm * layer.retardation_nm);
    light = {c * light.x - s * times_i(layer.cos_2a * light.x + layer.sin_2a * light.y),
             c * light.y - s * times_i(layer.sin_2a * light.x - layer.cos_2a * light.y)};
  }
  double axes_deg = 0;
  if (spec_.compensator_nm > 0) {
    light = through_helix(on_axes(light, spec_.twist_deg + 90), half_phase_per_nm * spec_.compensator_nm,
                          -spec_.twist_deg * kRadiansPerDegree);
    axes_deg = 90;
  }
  return std::norm(on_axes(light, spec_.analyzer_deg - axes_deg).x);
}

}  // namespace panelscope::cell
