// The pins at the connector through a whole frame, as a logic analyser holds them.
#pragma once

#include <stop_token>

#include "engine/base/picture.hpp"
#include "engine/base/time_span.hpp"
#include "engine/modules/ac_readings.hpp"
#include "engine/panel/panel.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope::ui {

struct PinRecord {
  struct Signal {
    Pin pin;
    int bits;  ///< As `pin_bits` gives them.
    /// The first is the level that the record starts with, and each other is a change.
    std::vector<Picoseconds> times = {};
    std::vector<std::uint16_t> levels = {};

    /// The step that holds at this time; the first, before that.
    [[nodiscard]] std::size_t step_at(Picoseconds time) const;
    /// The last such edge at this time or before it.
    [[nodiscard]] std::optional<Picoseconds> last_edge(Edge edge, Picoseconds time) const;
  };

  /// Null if the record lacks it.
  [[nodiscard]] const Signal* signal(Pin pin) const;
  /// Where a row's data is sent and latched. Nothing if the row is not selected, for a bus, and for parallel
  /// RGB without DE.
  [[nodiscard]] std::optional<TimeSpan> row_span(int row) const;
  /// On a controller's bus: the word that ends at or after `time` and those that follow, up to a pause.
  [[nodiscard]] std::optional<TimeSpan> word_span(Picoseconds time, int words) const;

  std::vector<Signal> signals;
  /// It reaches a little beyond the frame at both ends.
  TimeSpan span;
  /// Whether it ends early, since it would take too much memory.
  bool cut_short = false;
  /// The datasheet's limits that lie between two edges, each of which is a rise, a fall or any change.
  std::vector<ac::Reading> readings;
  /// Zero where times are exact.
  Picoseconds sample_period{};
  /// By the row driver's output.
  std::vector<std::optional<TimeSpan>> rows;
  std::optional<chips::BusType> bus;
};

/// Of the built-in controller or host as it sends a picture, from time 0. `phase` is the frame's number in
/// the cycle of inversion.
PinRecord record_picture(const Panel& panel, const Picture& picture, std::int64_t phase);

/// Of a trace, in its own time. Without a `frame`, as long as one of the panel's from the trace's start.
PinRecord record_trace(const Panel& panel, const std::string& path, const TraceOptions& options,
                       std::optional<TimeSpan> frame, const std::stop_token& stop = {});

}  // namespace panelscope::ui
