// How long the light takes from 10 to 90 % of a step between two greys.
#pragma once

#include <optional>
#include <string>

#include "engine/analysis/meters/photometer.hpp"

namespace panelscope {

struct ResponseReading {
  struct Step {
    int from = 0;  ///< Picture levels.
    int to = 0;
    /// Nothing if it could not be measured; `why_not` then gives the reason.
    std::optional<double> ms = std::nullopt;
    std::string why_not = {};
    /// False if both levels give the same light at rest, so that there is nothing to time.
    bool changes_light = true;
    /// How far the light goes beyond its rest, as a share of the step.
    double overshoot_percent = 0;
    /// From the frame that brings the step.
    std::vector<double> luminance = {};
  };

  /// Every ordered pair of the levels.
  std::vector<Step> steps;
  double sample_period_s = 0;
  /// Whether the levels were at rest when they were read.
  bool at_rest = true;

  [[nodiscard]] const Step& step(int from, int to) const;
};

/// The glass that the meter reads: a few pixels in the middle of every row.
Viewport response_strip(const Panel& panel);

/// Starts the simulator cold.
ResponseReading measure_response(Simulator& simulator, const Progress& progress = {},
                                 const std::vector<int>& levels = {0, 64, 128, 192, 255});

}  // namespace panelscope
