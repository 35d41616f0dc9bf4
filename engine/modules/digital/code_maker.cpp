#include "engine/modules/digital/code_maker.hpp"

#include <algorithm>
#include <cmath>

namespace panelscope::digital {

CodeMaker::CodeMaker(const Panel& panel)
    : bits_(panel.source.chip->ladder->bits), dither_(panel.timing.dither) {
  constexpr std::array<int, 4> kOrder{0, 2, 3, 1};
  for (int step = 0; step < 4; ++step) {
    for (int odd = 0; odd < 2; ++odd) {
      for (std::size_t dot = 0; dot < kPeriod; ++dot) {
        const int quarters = kOrder[2 * odd + dot / 3 % 2] ^ kOrder[step];
        thresholds_[step][odd][dot] = dither_ ? 4 * quarters + kOrder[dot / 6 % 4] : 8;
      }
    }
  }
  if (!panel.color_table.used()) return;
  rows_.resize(panel.glass.rows);
  const double sixteenths = 16.0 * ((1 << bits_) - 1) / 255;
  for (int dot = 0; dot < 3; ++dot) {
    for (int level = 0; level < 256; ++level)
      tables_[dot][level] = std::lround(sixteenths * panel.color_table.sent(panel.color_of(dot, 0), level));
  }
}

const CodeMaker::FineRow& CodeMaker::fine_row(std::span<const std::uint8_t> levels, int row) {
  FineRow& fine = rows_[row];
  if (std::equal(levels.begin(), levels.end(), fine.levels.begin(), fine.levels.end())) return fine;
  fine.levels.assign(levels.begin(), levels.end());
  fine.whole.resize(levels.size());
  fine.rest.resize(levels.size());
  std::uint8_t* const whole = fine.whole.data();
  std::uint8_t* const rest = fine.rest.data();
  for (std::size_t first = 0; first < levels.size(); first += 3) {
    for (std::size_t dot = 0; dot < 3; ++dot) {
      const int value = tables_[dot][levels[first + dot]];
      whole[first + dot] = value >> 4;
      rest[first + dot] = value & 15;
    }
  }
  return fine;
}

void CodeMaker::make(std::span<const std::uint8_t> levels, int row, std::int64_t frame,
                     std::span<std::uint8_t> codes) {
  const std::array<std::uint8_t, kPeriod> thresholds = thresholds_[frame / 2 % 4][row % 2];
  const auto each_dot = [&](const auto& code_of) {
    for (std::size_t first = 0; first < levels.size(); first += kPeriod) {
      const std::size_t count = std::min(kPeriod, levels.size() - first);
      for (std::size_t i = 0; i < count; ++i) codes[first + i] = code_of(first + i, thresholds[i]);
    }
  };
  if (!rows_.empty()) {
    const FineRow& fine = fine_row(levels, row);
    each_dot([whole = fine.whole.data(), rest = fine.rest.data()](std::size_t dot, std::uint8_t threshold) {
      return whole[dot] + (static_cast<std::uint8_t>(rest[dot] + threshold) >> 4);
    });
  } else if (bits_ == 8) {
    std::ranges::copy(levels, codes.begin());
  } else if (dither_) {
    each_dot([=](std::size_t dot, int threshold) { return (levels[dot] * 252 / 255 + threshold / 4) >> 2; });
  } else {
    std::ranges::transform(levels, codes.begin(), [](std::uint8_t level) { return level >> 2; });
  }
}

}  // namespace panelscope::digital
