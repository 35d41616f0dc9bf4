// How long the light takes from 10 to 90 % of a step between two greys.
#pragma once

#include "engine/analysis/photometer.hpp"

namespace panelscope {

struct ResponseReading {
  struct Step {
    int from = 0;  ///< Picture levels.
    int to = 0;
    double ms = 0;
    /// From the frame that brings the step.
    std::vector<double> luminance;
  };

  /// Every ordered pair of 0, 64, 128, 192 and 255.
  std::vector<Step> steps;
  double sample_period_s = 0;

  [[nodiscard]] const Step& step(int from, int to) const;
  [[nodiscard]] double rise_ms() const { return step(0, 255).ms; }
  [[nodiscard]] double fall_ms() const { return step(255, 0).ms; }
};

/// Starts the simulator cold.
ResponseReading measure_response(Simulator& simulator, const Progress& progress = {});

}  // namespace panelscope
