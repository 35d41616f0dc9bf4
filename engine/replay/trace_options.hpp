// What a user says about a trace beyond its name.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace panelscope {

/// From the end of a sync pulse to the picture, for parallel RGB without DE.
struct BackPorch {
  int clocks = 0;
  int lines = 0;
};

struct TraceOptions {
  /// Each as `--map` takes it: PIN=SIGNAL. They go before the panel's own.
  std::vector<std::string> maps = {};
  /// Each as `--min-pulse` takes it: TIME or PIN=TIME.
  std::vector<std::string> min_pulses = {};
  std::optional<BackPorch> back_porch = std::nullopt;
};

}  // namespace panelscope
