// Reads a whole trace through the checker.
#pragma once

#include <stop_token>

#include "engine/modules/report.hpp"
#include "engine/panel/panel.hpp"
#include "engine/replay/rgb/video_modes.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope {

struct CheckResult {
  check::Report report;
  std::optional<double> sample_period_s = std::nullopt;
  /// Those of the reading, and then those of the report.
  std::vector<std::string> notes = {};
  /// Of parallel RGB that makes a regular raster.
  std::optional<MeasuredMode> mode = std::nullopt;
  bool time_assumed = false;
};

/// With no trace: the panel's settings, and what it sends by itself.
check::Report check_settings(const Panel& panel, std::span<const std::string> waived);

/// Throws Error if the trace cannot be read. After a request to stop, the result is empty.
CheckResult check_trace(const std::string& path, const Panel& panel, const TraceOptions& options,
                        const std::stop_token& stop = {});

}  // namespace panelscope
