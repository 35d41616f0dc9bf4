// Runs a suite's cases side by side, and updates their baselines.
#pragma once

#include <functional>
#include <span>

#include "engine/base/file_guard.hpp"
#include "engine/regress/runner.hpp"

namespace panelscope::regress {

struct RunOptions {
  /// Accept the frames of cases that fail by their frames alone.
  bool update = false;
  /// Keep pictures for a report.
  bool exhibits = false;
  /// The files that an update must not replace.
  FileGuard inputs = {};
  /// How many cases run at a time; by default one for each core, and 8 at most.
  std::optional<int> jobs = std::nullopt;
};

/// Hands on each result in the order of the cases. That, and all writing, happens on the caller's thread.
void run_cases(std::span<const Case> cases, CaseDevices& devices, const Baselines& baselines,
               const RunOptions& options, const std::function<void(CaseResult)>& take);

}  // namespace panelscope::regress
