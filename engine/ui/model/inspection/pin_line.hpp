// The pins at the connector while one row's data is sent and latched, as a logic analyser holds them.
#pragma once

#include <deque>
#include <stop_token>

#include "engine/base/picture.hpp"
#include "engine/drive/pins.hpp"
#include "engine/panel/panel.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope::ui {

struct PinLine {
  struct Step {
    double time_us;  ///< From the start of the record.
    int level;
  };
  struct Signal {
    Pin pin;
    int bits;  ///< As `pin_bits` gives them.
    /// The first is the level at time 0, and each other is a change.
    std::vector<Step> steps;
  };

  std::vector<Signal> signals;
  double duration_us = 0;
};

struct PinInstant {
  Picoseconds time;
  PinLevels levels;
};
/// There must be at least one instant.
PinLine line_of(const Panel& panel, std::span<const Pin> pins, const std::deque<PinInstant>& instants);

/// From the built-in controller's pin path. `phase` is the frame's number in the cycle of inversion.
PinLine controller_line(const Panel& panel, const Picture& picture, std::int64_t phase, int row);

/// From the first frame of a trace. Throws Error if the trace has no such line.
PinLine trace_line(const Panel& panel, const std::string& path, const TraceOptions& options, int row,
                   const std::stop_token& stop = {});

}  // namespace panelscope::ui
