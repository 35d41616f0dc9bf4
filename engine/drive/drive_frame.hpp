// The one hand-over from the chips to the glass: what the drivers held, the voltages that they made of it,
// and which rows were on.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/drive/voltages.hpp"

namespace panelscope {

/// A stretch of time in which the hold latches and the control pins stay as they are. It lasts until
/// the next one starts. All times count from the start of the frame.
struct LinePeriod {
  Picoseconds start{};
  /// How long the outputs float at its start, leaving the columns at their last level.
  Picoseconds floating{};
  /// REV as the chips took it, or FR. It also sets the side that a swinging Vcom is on.
  bool polarity = false;
  /// DISPOFF is high.
  bool enabled = true;

  bool operator==(const LinePeriod&) const = default;
};

struct RowPulse {
  int row = 0;
  Picoseconds on{};
  Picoseconds off{};

  bool operator==(const RowPulse&) const = default;
};

struct DriveFrame {
  Picoseconds duration{};
  /// The first is what the latches held as the frame began, so it starts at or before 0.
  std::vector<LinePeriod> lines;
  /// In the order in which they ended. A row may have none or several, and they may overlap.
  std::vector<RowPulse> pulses;
  /// The rows that were on as the last frame ended.
  std::vector<int> carried_rows;
  /// Whether the polarities are the reverse of the last frame's.
  bool reversed = true;
  /// They never change in place, so the pointer is their version: the glass makes its tables anew when a
  /// frame brings another.
  std::shared_ptr<const DriveVoltages> voltages;

  /// A code or a bit in one byte, or millivolts in two.
  int sample_bytes = 1;
  /// A line has a sample for each column electrode from the left, padded by
  /// `padded_dots`; a dual scan has the upper half's and then the lower half's.
  int line_bytes = 0;
  /// Holds at least `lines.size()` lines.
  std::vector<std::uint8_t> latches;

  [[nodiscard]] std::span<const std::uint8_t> samples() const {
    return std::span(latches).first(lines.size() * line_bytes);
  }

  [[nodiscard]] std::span<std::uint8_t> samples_of(std::size_t line) {
    return std::span(latches).subspan(line * line_bytes, line_bytes);
  }

  [[nodiscard]] int sample(std::size_t line, int index) const {
    const std::uint8_t* at = &latches[line * line_bytes + static_cast<std::size_t>(index) * sample_bytes];
    return sample_bytes == 1 ? at[0] : at[0] | at[1] << 8;
  }

  [[nodiscard]] Picoseconds line_end(std::size_t line) const {
    return line + 1 < lines.size() ? lines[line + 1].start : duration;
  }
  /// When the outputs begin to move to a line's levels.
  [[nodiscard]] Picoseconds drive_start(std::size_t line) const {
    return std::min(lines[line].start + lines[line].floating, line_end(line));
  }
  /// The line period that holds at a time.
  [[nodiscard]] std::size_t line_at(Picoseconds time) const;
  /// The line whose data a pulse leaves in its row: the last that lasts a fair share of the pulse.
  [[nodiscard]] std::size_t written_line(const RowPulse& pulse) const;
};

/// Samples set aside for each half of the glass in a line: whole triads, and whole groups of 16.
constexpr int padded_dots(int dots) { return (dots + 47) / 48 * 48; }

}  // namespace panelscope
