#include "engine/cell/optics/jones.hpp"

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
JonesVector on_axes(const JonesVector& light, double angle_rad) {
  const double c = std::cos(angle_rad);
  const double s = std::sin(angle_rad);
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

/// A ray once it is inside the stack, all of which is taken to have the crystal's ordinary index.
class Beam {
 public:
  Beam(const CellSpec& spec, Ray ray)
      : n_o_(spec.n_o),
        n_e_(spec.n_e),
        ray_(ray),
        k_{ray.x / n_o_, ray.y / n_o_, std::sqrt(1 - (ray.x * ray.x + ray.y * ray.y) / (n_o_ * n_o_))} {}

  /// The angle of an axis as the beam sees it, in the frame that the shortest turn from z takes x and y to.
  [[nodiscard]] double angle_of(const Director& axis) const {
    const double lean = (axis.x * k_.x + axis.y * k_.y) / (1 + k_.z) + axis.z;
    return std::atan2(axis.y - k_.y * lean, axis.x - k_.x * lean);
  }

  /// A polarizer absorbs along one axis, so it passes what is across that axis and across the beam.
  [[nodiscard]] double passed_angle(double polarizer_deg) const {
    return angle_of(axis_at(polarizer_deg + 90)) - std::numbers::pi / 2;
  }

  /// The extraordinary wave's index along z less the ordinary's, from k eps k = (n_e n_o)^2.
  [[nodiscard]] double birefringence(const Director& n) const {
    const double anisotropy = n_e_ * n_e_ - n_o_ * n_o_;
    const double along = n.x * ray_.x + n.y * ray_.y;
    const double zz = n_o_ * n_o_ + anisotropy * n.z * n.z;
    const double xz = anisotropy * along * n.z;
    const double xx = n_o_ * n_o_ * (ray_.x * ray_.x + ray_.y * ray_.y) + anisotropy * along * along;
    return (std::sqrt(xz * xz + zz * (n_e_ * n_e_ * n_o_ * n_o_ - xx)) - xz) / zz - n_o_ * k_.z;
  }

  /// The same for a film, whose birefringence is small, over that birefringence.
  [[nodiscard]] double film_share(const Director& axis) const {
    const double along = axis.x * k_.x + axis.y * k_.y + axis.z * k_.z;
    return (1 - along * along) / k_.z;
  }

 private:
  double n_o_;
  double n_e_;
  Ray ray_;
  Director k_;
};

}  // namespace

Ray Ray::toward(const CellSpec& spec, const OpticsSpec& optics) {
  const double right = std::tan(optics.view_horizontal_deg * kRadiansPerDegree);
  const double down = -std::tan(optics.view_vertical_deg * kRadiansPerDegree);
  const double length = std::hypot(right, down, 1.0);
  const Director bottom = axis_at(spec.twist_deg / 2 - optics.mount_deg);
  return {(down * bottom.x - right * bottom.y) / length, (down * bottom.y + right * bottom.x) / length};
}

JonesStack::JonesStack(const CellSpec& spec, const Profile& profile, Ray ray, const FilmStack& films) {
  const Beam beam(spec, ray);
  layers_.reserve(films.before_cell.size() + kLayers + films.after_cell.size());
  const auto add = [&](const Director& axis, double retardation_nm) {
    const double angle = beam.angle_of(axis);
    layers_.push_back({retardation_nm, std::cos(2 * angle), std::sin(2 * angle)});
  };
  const auto add_films = [&](const std::vector<FilmLayer>& list) {
    for (const FilmLayer& film : list) add(film.axis, beam.film_share(film.axis) * film.retardation_nm);
  };
  add_films(films.before_cell);
  for (int i = 0; i < kLayers; ++i) {
    const Director sum = profile[i] + profile[i + 1];
    const Director middle = sum / std::hypot(sum.x, sum.y, sum.z);
    add(middle, beam.birefringence(middle) * layer_shares()[i] * spec.gap_um * 1e3);
  }
  add_films(films.after_cell);
  polarizer_rad_ = beam.passed_angle(spec.polarizer_deg);
  analyzer_rad_ = beam.passed_angle(spec.analyzer_deg);
  if (spec.compensator_nm <= 0) return;

  // The film is taken to be of the crystal's material.
  constexpr int kSlices = 24;
  const auto slice_axis = [&](double slice) {
    return axis_at(spec.twist_deg + 90 - spec.twist_deg * slice / kSlices);
  };
  for (int i = 0; i < kSlices; ++i) {
    film_.push_back(
        {beam.birefringence(slice_axis(i + 0.5)) / (spec.n_e - spec.n_o) * spec.compensator_nm / kSlices,
         std::remainder(beam.angle_of(slice_axis(i + 1)) - beam.angle_of(slice_axis(i)),
                        2 * std::numbers::pi)});
  }
  film_rad_ = beam.angle_of(slice_axis(0));
  analyzer_rad_ -= beam.angle_of(slice_axis(kSlices));
}

double JonesStack::transmittance(double wavelength_nm) const {
  const double half_phase_per_nm = std::numbers::pi * dispersion(wavelength_nm) / wavelength_nm;
  JonesVector light = on_axes({1, 0}, -polarizer_rad_);
  for (const Retarder& layer : layers_) {
    const double c = std::cos(half_phase_per_nm * layer.retardation_nm);
    const double s = std::sin(half_phase_per_nm * layer.retardation_nm);
    light = {c * light.x - s * times_i(layer.cos_2a * light.x + layer.sin_2a * light.y),
             c * light.y - s * times_i(layer.sin_2a * light.x - layer.cos_2a * light.y)};
  }
  light = on_axes(light, film_rad_);
  for (const Helix& slice : film_)
    light = through_helix(light, half_phase_per_nm * slice.retardation_nm, slice.twist_rad);
  return std::norm(on_axes(light, analyzer_rad_).x);
}

}  // namespace panelscope::cell
