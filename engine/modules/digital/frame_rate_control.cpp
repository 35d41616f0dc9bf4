#include "engine/modules/digital/frame_rate_control.hpp"

#include <algorithm>
#include <cmath>

namespace panelscope::digital {

bool FrameRateControl::needed(const Panel& panel) {
  return panel.color_table.used() || (panel.timing.dither && panel.source.chip->ladder->bits < 8);
}

FrameRateControl::FrameRateControl(const Panel& panel)
    : last_(panel.glass.columns, panel.glass.rows), known_steps_(panel.glass.rows) {
  constexpr std::array<int, 4> kOrder{0, 2, 3, 1};
  for (int step = 0; step < kSteps; ++step) {
    for (int odd = 0; odd < 2; ++odd) {
      for (std::size_t dot = 0; dot < kPeriod; ++dot) {
        const int quarters = kOrder[2 * odd + dot / 3 % 2] ^ kOrder[step];
        thresholds_[step][odd][dot] = panel.timing.dither ? 4 * quarters + kOrder[dot / 6] : 8;
      }
    }
  }
  const double sixteenths = 16.0 * (panel.source.chip->ladder->codes() - 1) / 255;
  for (int dot = 0; dot < 3; ++dot) {
    for (int level = 0; level < 256; ++level) {
      // Without tables, six bits are dithered in whole quarters of a code.
      tables_[dot][level] =
          panel.color_table.used()
              ? std::lround(sixteenths * panel.color_table.sent(panel.color_of(dot, 0), level))
              : 4 * (level * 252 / 255);
    }
  }
}

void FrameRateControl::update_row(const Picture& picture, int y, int step) {
  const std::span<const std::uint8_t> levels = picture.row(y);
  if (!std::equal(levels.begin(), levels.end(), last_.row(y).begin())) {
    std::ranges::copy(levels, last_.row(y).begin());
    known_steps_[y] = 0;
  }
  if ((known_steps_[y] >> step & 1) != 0) return;
  known_steps_[y] |= 1 << step;

  const Thresholds thresholds = thresholds_[step][y % 2];
  std::uint8_t* const codes = codes_[step].row(y).data();
  const auto look_up = [&](std::size_t first, std::size_t count) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < count; i += 3) {
      for (std::size_t dot = 0; dot < 3; ++dot)
        codes[first + i + dot] = (tables_[dot][levels[first + i + dot]] + thresholds[i + dot]) >> 4;
    }
  };
  std::size_t first = 0;
  for (; first + kPeriod <= levels.size(); first += kPeriod) look_up(first, kPeriod);
  look_up(first, levels.size() - first);
}

const Picture& FrameRateControl::codes_for(const Picture& picture, std::int64_t frame) {
  constexpr int kRowsAtOnce = 32;
  const auto step = static_cast<int>(frame / 2 % kSteps);
  if (codes_[step].rgb.empty()) codes_[step] = Picture(last_.width, last_.height);
  workers_.for_each(divided_up(last_.height, kRowsAtOnce), [&](int part) {
    for (int y = part * kRowsAtOnce; y < std::min((part + 1) * kRowsAtOnce, last_.height); ++y)
      update_row(picture, y, step);
  });
  return codes_[step];
}

}  // namespace panelscope::digital
