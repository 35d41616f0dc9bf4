// The clock and the lengths of line and frame at which the built-in controller drives a panel.
#pragma once

#include "engine/panel/panel.hpp"

namespace panelscope {

struct Schedule {
  explicit Schedule(const Panel& panel);

  int data_clocks;  ///< Enough to fill the whole chain, spare outputs included.
  int line_clocks;
  /// Lines from the start pulse to the one that carries the picture's first row.
  int lead_lines = 0;
  int frame_lines;
  Picoseconds clock_period;

  [[nodiscard]] Picoseconds line_period() const { return clock_period * line_clocks; }
  /// How long video is steady before the edge that samples it, and after.
  [[nodiscard]] Picoseconds video_setup() const { return clock_period * 2 / 3; }
  [[nodiscard]] Picoseconds video_hold() const { return clock_period / 3; }
  [[nodiscard]] Picoseconds frame_period() const { return line_period() * frame_lines; }
};

}  // namespace panelscope
