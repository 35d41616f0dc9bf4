// sRGB encoding, luminance and CIE lightness.
#pragma once

#include <algorithm>
#include <cmath>

namespace panelscope {

/// Both sides run from 0 to 1.
inline double srgb_from_linear(double linear) {
  const double clamped = std::clamp(linear, 0.0, 1.0);
  return clamped <= 0.0031308 ? 12.92 * clamped : 1.055 * std::pow(clamped, 1 / 2.4) - 0.055;
}

inline double linear_from_srgb(double encoded) {
  return encoded <= 0.04045 ? encoded / 12.92 : std::pow((encoded + 0.055) / 1.055, 2.4);
}

/// Of linear sRGB.
constexpr double luminance(double red, double green, double blue) {
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/// CIE L*, 0 to 100, of a luminance relative to white.
inline double lightness(double relative) {
  return relative > 216.0 / 24389 ? 116 * std::cbrt(relative) - 16 : 24389.0 / 27 * relative;
}

}  // namespace panelscope
