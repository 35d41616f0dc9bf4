// The colour of a subpixel by its state: backlight, polarizers, cell and filter over the spectrum.
#pragma once

#include <array>

#include "engine/cell/cell.hpp"

namespace panelscope {

using LinearRgb = std::array<double, 3>;

class LightTable {
 public:
  LightTable(const Cell& cell, const OpticsSpec& optics);

  /// What one subpixel adds to its pixel, in linear sRGB. `filter` is 0 to 2 for red, green and
  /// blue. On a colour panel the three add up to (1, 1, 1) at nominal white. Without filters the
  /// backlight is neutral, `filter` is ignored, and the largest channel is 1 at nominal white.
  [[nodiscard]] LinearRgb light(int filter, double state) const;
};

}  // namespace panelscope
