#include "engine/cell/optics/films.hpp"

#include <cmath>

namespace panelscope::cell {
namespace {

constexpr Director kNormal{0, 0, 1};

/// From the cell outward. The discs' axis rises as the driven crystal's does from that wall inward, so that
/// each layer cancels one of the crystal's.
std::vector<FilmLayer> wide_view_film(const Films& films, double rubbing_deg) {
  constexpr int kSlices = 8;
  std::vector<FilmLayer> layers;
  for (int i = 0; films.wide_view_nm > 0 && i < kSlices; ++i) {
    const double tilt_deg =
        std::lerp(films.wide_view_inner_deg, films.wide_view_outer_deg, (i + 0.5) / kSlices);
    layers.push_back({axis_at(rubbing_deg, 90 - tilt_deg), -films.wide_view_nm / kSlices});
  }
  if (films.wide_view_base_nm > 0) layers.push_back({kNormal, -films.wide_view_base_nm});
  return layers;
}

}  // namespace

Director axis_at(double azimuth_deg, double elevation_deg) {
  const double azimuth = azimuth_deg * kRadiansPerDegree;
  const double elevation = elevation_deg * kRadiansPerDegree;
  return {std::cos(elevation) * std::cos(azimuth), std::cos(elevation) * std::sin(azimuth),
          std::sin(elevation)};
}

FilmStack film_stack(const CellSpec& spec, const Films& films) {
  FilmStack stack{wide_view_film(films, 0), wide_view_film(films, spec.twist_deg)};
  std::ranges::reverse(stack.before_cell);
  if (films.c_plate_nm != 0) stack.after_cell.push_back({kNormal, films.c_plate_nm});
  if (films.a_plate_nm != 0) stack.after_cell.push_back({axis_at(spec.analyzer_deg), films.a_plate_nm});
  return stack;
}

}  // namespace panelscope::cell
