// The colour of a subpixel by its state: backlight, polarizers, cell and filter over the spectrum.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/base/color.hpp"
#include "engine/base/units.hpp"
#include "engine/cell/cell.hpp"
#include "engine/cell/optics/spectra.hpp"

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

  /// What one subpixel adds to its pixel, in linear sRGB. `filter` is 0 to 2 for red, green and blue, and is
  /// ignored without filters. At nominal white, balanced filters add up to (1, 1, 1). Otherwise the largest
  /// channel is 1 there, and absolute colours beyond sRGB have a negative one.
  [[nodiscard]] LinearRgb light(int filter, double state) const;
  /// On the same scale, of a subpixel whose cell and polarizers pass this spectrum.
  [[nodiscard]] double luminance_through(int filter, const cell::Spectrum& passed) const;
  /// What the target curve's white is on that scale: 1, unless the colours are absolute.
  [[nodiscard]] double white_luminance() const { return white_luminance_; }

 private:
  [[nodiscard]] bool outshines_white_v(Range drive_v) const;

  /// A table over the state for each filter, or just one without filters.
  std::vector<std::vector<LinearRgb>> tables_;
  std::vector<cell::Spectrum> band_luminances_;
  double white_luminance_ = 1;
  /// Under a drive with any of these voltages, the state at `white_v` counts as dark.
  std::vector<Range> outshining_v_;
  bool dark_at_white_v_ = false;
};

}  // namespace panelscope
