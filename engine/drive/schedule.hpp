// The clock and the lengths of line and frame at which the built-in controller drives a panel.
#pragma once

#include "engine/panel/panel.hpp"

namespace panelscope {

struct Schedule {
  /// What a family's protocol needs beyond data and blanking.
  struct Overhead {
    int start_clocks = 0;   ///< From the start of a line to its first data.
    int closing_lines = 0;  ///< After the last row, before the next start pulse.
  };

  Schedule(const Panel& panel, Overhead overhead);
  /// Of a chip that scans by itself, where a line counts as one clock.
  Schedule(int lines, Picoseconds line)
      : data_clocks(1), line_clocks(1), frame_lines(lines), clock_period(line) {}

  int data_clocks;  ///< Enough to fill the whole chain, spare outputs included.
  int line_clocks;
  /// Lines from the start pulse to the one that carries the picture's first row.
  int lead_lines = 0;
  int frame_lines;
  Picoseconds clock_period;

  [[nodiscard]] Picoseconds line_period() const { return clock_period * line_clocks; }
};

}  // namespace panelscope
