// From a picture's levels to the drivers' codes: through the colour tables, and by frame-rate control for the
// bits that the drivers lack.
//
// A pixel's threshold comes from a 2 x 2 pattern, which moves on every second frame. So each pixel has both
// polarities at each step, and is left with no DC. The tables have four bits more than the drivers; the two
// lowest thresholds go by pairs of columns.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/panel/panel.hpp"

namespace panelscope::digital {

class CodeMaker {
 public:
  explicit CodeMaker(const Panel& panel);

  /// Fills the start of `codes` from row `row` of a picture, whose levels are in the order of the dots.
  void make(std::span<const std::uint8_t> levels, int row, std::int64_t frame, std::span<std::uint8_t> codes);

 private:
  /// Dots in which the thresholds repeat, and a multiple of any vector's length.
  static constexpr std::size_t kPeriod = 96;
  /// A row after the tables: whole codes, and sixteenths beyond them.
  struct FineRow {
    std::vector<std::uint8_t> levels;
    std::vector<std::uint8_t> whole;
    std::vector<std::uint8_t> rest;
  };

  const FineRow& fine_row(std::span<const std::uint8_t> levels, int row);

  int bits_;
  bool dither_;
  /// By dot of a pixel and by level, in sixteenths of a code.
  std::array<std::array<std::uint16_t, 256>, 3> tables_{};
  /// Most rows are those of the last frame, so they are kept. Empty without tables.
  std::vector<FineRow> rows_;
  /// In sixteenths: by the pattern's step, and by even and odd row.
  std::array<std::array<std::array<std::uint8_t, kPeriod>, 2>, 4> thresholds_{};
};

}  // namespace panelscope::digital
