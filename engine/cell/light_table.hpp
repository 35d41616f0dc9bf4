// The colour of a subpixel by its state: backlight, polarizers, cell and filter over the spectrum.
#pragma once

#include <array>
#include <vector>

#include "engine/cell/cell.hpp"

namespace panelscope {

using LinearRgb = std::array<double, 3>;

class LightTable {
 public:
  /// Throws Error if the cell shows nothing at `white_v` that can be balanced to white.
  LightTable(const Cell& cell, const OpticsSpec& optics);

  /// What one subpixel adds to its pixel, in linear sRGB. `filter` is 0 to 2 for red, green and
  /// blue. On a colour panel the three add up to (1, 1, 1) at nominal white. Without filters
  /// `filter` is ignored, and the largest channel is 1 at nominal white.
  [[nodiscard]] LinearRgb light(int filter, double state) const;

 private:
  /// A table over the state for each filter, or just one without filters.
  std::vector<std::vector<LinearRgb>> tables_;
};

}  // namespace panelscope
