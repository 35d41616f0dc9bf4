// From a picture's levels to the drivers' codes: through the colour tables, and by frame-rate control for the
// bits that the drivers lack.
//
// A pixel's threshold comes from a 2 x 2 pattern, which moves on every second frame. So each pixel has both
// polarities at each step, and is left with no DC. The tables have four bits more than the drivers; the two
// lowest bits of the threshold go by pairs of columns.
#pragma once

#include <array>
#include <vector>

#include "engine/base/picture.hpp"
#include "engine/base/workers.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope::digital {

class FrameRateControl {
 public:
  /// Whether the panel's codes are anything but the top bits of its levels.
  static bool needed(const Panel& panel);

  explicit FrameRateControl(const Panel& panel);

  /// The picture's levels are in the order of the dots. The result holds until the next call.
  const Picture& codes_for(const Picture& picture, std::int64_t frame);

 private:
  static constexpr int kSteps = 4;
  /// Dots in which the thresholds repeat.
  static constexpr std::size_t kPeriod = 24;
  using Thresholds = std::array<std::uint8_t, kPeriod>;

  void update_row(const Picture& picture, int y, int step);

  /// By dot of a pixel and by level, in sixteenths of a code.
  std::array<std::array<std::uint16_t, 256>, 3> tables_{};
  /// In sixteenths: by the pattern's step, and by even and odd row.
  std::array<std::array<Thresholds, 2>, kSteps> thresholds_{};
  /// Most rows are those of the last frame, so their codes are kept for each step.
  Picture last_;
  std::array<Picture, kSteps> codes_;
  /// By row, a bit for each step whose codes are those of `last_`.
  std::vector<std::uint8_t> known_steps_;
  Workers workers_;
};

}  // namespace panelscope::digital
