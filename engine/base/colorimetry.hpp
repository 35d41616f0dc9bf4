// CIE 1931 colours: from and to linear sRGB, their chromaticities, and what is measured between them.
#pragma once

#include <array>
#include <glm/vec2.hpp>
#include <optional>

#include "engine/base/color.hpp"

namespace panelscope {

/// X, Y and Z, in any one unit.
struct Xyz {
  double x = 0;
  double y = 0;
  double z = 0;
};

/// x and y, or u' and v'.
using Chromaticity = glm::dvec2;
/// Red, green and blue, in x and y.
using Primaries = std::array<Chromaticity, 3>;

constexpr Primaries kSrgbPrimaries{{{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}}};
constexpr Primaries kNtscPrimaries{{{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}}};

LinearRgb rgb_from_xyz(const Xyz& color);
Xyz xyz_from_rgb(const LinearRgb& rgb);

Chromaticity xy_of(const Xyz& color);
Chromaticity uv_of(const Xyz& color);
/// The distance of two colours in u'v'.
double uv_distance(const LinearRgb& a, const LinearRgb& b);
/// The area of a triangle of primaries over that of a standard's.
double gamut_percent(const Primaries& primaries, const Primaries& standard);
/// Of the nearest black body. Nothing for a colour that is near none from 1000 to 15000 K.
std::optional<double> correlated_temperature_k(const Xyz& color);

/// CIE L*, a* and b*. The distance of two is their dE76.
glm::dvec3 lab_of(const Xyz& color, const Xyz& white);

}  // namespace panelscope
