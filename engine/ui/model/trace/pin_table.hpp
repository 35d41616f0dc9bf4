// Which signal of a trace each pin has, for the table in the Pins tab.
#pragma once

#include <string>
#include <vector>

#include "engine/drive/pins.hpp"
#include "engine/panel/panel.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope::ui {

struct PinTable {
  struct Row {
    Pin pin;
    /// As `pin_bits` gives them.
    int bits = 1;
    /// As `--map` takes it, or several with spaces between. Empty if it has none.
    std::string signal = {};
    /// Whether that is the user's word, and not what was found.
    bool given = false;
  };
  struct Signal {
    std::string name;
    /// 0 for a real signal.
    int bits = 0;
  };

  /// If no pins were found: those of the module, and those of parallel RGB.
  std::vector<Row> rows;
  /// With their scopes, if the trace has several.
  std::vector<Signal> signals;
  bool found = false;
};

/// Throws Error only if the trace cannot be read.
PinTable pin_table(const std::string& path, const Panel& panel, TraceOptions options);

}  // namespace panelscope::ui
