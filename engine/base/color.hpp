// sRGB encoding, luminance and CIE lightness.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <glm/vec3.hpp>

namespace panelscope {

/// Linear sRGB, with white near 1.
using LinearRgb = glm::dvec3;

constexpr std::array<const char*, 3> kChannelNames{"red", "green", "blue"};

/// The sRGB curve, continued above white as a PFM is.
inline double unclipped_srgb(double linear) {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
}

/// Both sides run from 0 to 1.
inline double srgb_from_linear(double linear) { return unclipped_srgb(std::clamp(linear, 0.0, 1.0)); }

inline double linear_from_srgb(double encoded) {
  return encoded <= 0.04045 ? encoded / 12.92 : std::pow((encoded + 0.055) / 1.055, 2.4);
}

/// Of linear sRGB.
constexpr double luminance(double red, double green, double blue) {
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

constexpr double luminance(const LinearRgb& rgb) { return luminance(rgb.r, rgb.g, rgb.b); }

/// Of a positive number, to 14 digits. `diff` needs three for each pixel, and std::cbrt cannot be inlined.
/// The first guess divides the exponent by three, and two steps of Halley's method refine it.
inline double cube_root(double value) {
  auto root = std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) / 3 + 0x2A9F7893782DA1CE);
  for (int step = 0; step < 2; ++step) {
    const double cube = root * root * root;
    root *= (cube + 2 * value) / (2 * cube + value);
  }
  return root;
}

/// CIE L*, 0 to 100, of a luminance relative to white.
inline double lightness(double relative) {
  return relative > 216.0 / 24389 ? 116 * cube_root(relative) - 16 : 24389.0 / 27 * relative;
}

}  // namespace panelscope
