// The commands that a controller gets, for the Commands tab.
#pragma once

#include "engine/replay/bus/bus_commands.hpp"

namespace panelscope::ui {

struct CommandLog {
  struct Row {
    /// In a start-up sequence, the sum of the waits before it.
    Picoseconds time;
    CommandText text;
  };

  std::vector<Row> rows;
  /// Whether the trace has more.
  bool cut_short = false;
};

CommandLog start_up_log(const Panel& panel);
CommandLog trace_log(const Panel& panel, const std::string& path, const TraceOptions& options,
                     const std::stop_token& stop = {});

}  // namespace panelscope::ui
