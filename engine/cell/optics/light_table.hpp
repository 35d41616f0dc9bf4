// The colour of a subpixel by its state: backlight, polarizers, cell and filter over the spectrum.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/base/color.hpp"
#include "engine/base/units.hpp"
#include "engine/cell/cell.hpp"

namespace panelscope {

class LightTable {
 public:
  /// Nominal white is what the cell shows at `white_v`, unless that is dark: far below the cell's brightest
  /// state, or well below one that the rms voltages of `drive_v` hold it in. The brightest state then takes
  /// its place. Throws Error if no state can be balanced to white.
  LightTable(const Cell& cell, const OpticsSpec& optics, std::optional<Range> drive_v = std::nullopt);

  /// Whether the cell is dark at `white_v`, so that another state is nominal white.
  [[nodiscard]] bool dark_at_white_v() const { return dark_at_white_v_; }
  /// Whether the table would be the same for this drive.
  [[nodiscard]] bool suits(Range drive_v) const { return outshines_white_v(drive_v) == dark_at_white_v_; }

  /// What one subpixel adds to its pixel, in linear sRGB. `filter` is 0 to 2 for red, green and
  /// blue. On a colour panel the three add up to (1, 1, 1) at nominal white. Without filters
  /// `filter` is ignored, and the largest channel is 1 at nominal white.
  [[nodiscard]] LinearRgb light(int filter, double state) const;

 private:
  [[nodiscard]] bool outshines_white_v(Range drive_v) const;

  /// A table over the state for each filter, or just one without filters.
  std::vector<std::vector<LinearRgb>> tables_;
  /// Under a drive with any of these voltages, the state at `white_v` counts as dark.
  std::vector<Range> outshining_v_;
  bool dark_at_white_v_ = false;
};

}  // namespace panelscope
