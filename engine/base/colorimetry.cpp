#include "engine/base/colorimetry.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace panelscope {
namespace {

/// By columns.
constexpr glm::dmat3 kRgbFromXyz{3.2406, -0.9689, 0.0557, -1.5372, 1.8758, -0.2040, -0.4986, 0.0415, 1.0570};

double triangle_area(const Primaries& p) {
  return std::abs(glm::determinant(glm::dmat2(p[1] - p[0], p[2] - p[0]))) / 2;
}

/// In CIE 1960 u and v, by Krystek's fit (1985).
glm::dvec2 black_body_uv(double k) {
  return {(0.860117757 + 1.54118254e-4 * k + 1.28641212e-7 * k * k) /
              (1 + 8.42420235e-4 * k + 7.08145163e-7 * k * k),
          (0.317398726 + 4.22806245e-5 * k + 4.20481691e-8 * k * k) /
              (1 - 2.89741816e-5 * k + 1.61456053e-7 * k * k)};
}

}  // namespace

LinearRgb rgb_from_xyz(const Xyz& color) { return kRgbFromXyz * glm::dvec3(color.x, color.y, color.z); }

Xyz xyz_from_rgb(const LinearRgb& rgb) {
  static const glm::dmat3 xyz_from_rgb = glm::inverse(kRgbFromXyz);
  const glm::dvec3 color = xyz_from_rgb * rgb;
  return {color.x, color.y, color.z};
}

Chromaticity xy_of(const Xyz& c) { return Chromaticity(c.x, c.y) / (c.x + c.y + c.z); }

Chromaticity uv_of(const Xyz& c) { return Chromaticity(4 * c.x, 9 * c.y) / (c.x + 15 * c.y + 3 * c.z); }

double uv_distance(const LinearRgb& a, const LinearRgb& b) {
  return glm::distance(uv_of(xyz_from_rgb(a)), uv_of(xyz_from_rgb(b)));
}

double gamut_percent(const Primaries& primaries, const Primaries& standard) {
  return 100 * triangle_area(primaries) / triangle_area(standard);
}

std::optional<double> correlated_temperature_k(const Xyz& color) {
  constexpr int kLowestK = 1000;
  constexpr int kHighestK = 15000;
  constexpr double kFarthestUv = 0.05;
  const glm::dvec2 uv = uv_of(color) * glm::dvec2(1, 2.0 / 3);
  int nearest_k = kLowestK;
  const auto distance = [&](int k) { return glm::distance(uv, black_body_uv(k)); };
  while (nearest_k < kHighestK && distance(nearest_k + 1) < distance(nearest_k)) ++nearest_k;
  if (nearest_k == kLowestK || nearest_k == kHighestK || distance(nearest_k) > kFarthestUv)
    return std::nullopt;
  return nearest_k;
}

glm::dvec3 lab_of(const Xyz& color, const Xyz& white) {
  const double x = lightness(color.x / white.x);
  const double y = lightness(color.y / white.y);
  const double z = lightness(color.z / white.z);
  return {y, 500.0 / 116 * (x - y), 200.0 / 116 * (y - z)};
}

}  // namespace panelscope
