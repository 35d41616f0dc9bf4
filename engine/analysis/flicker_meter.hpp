// Flicker by the contrast, JEITA and VESA methods. docs/measuring.md gives the conventions.
#pragma once

#include <span>

#include "engine/analysis/photometer.hpp"
#include "engine/emulator/input.hpp"

namespace panelscope {

struct FlickerReading {
  double contrast_percent = 0;
  double jeita_db = 0;
  double vesa_db = 0;
  /// Of the component that the eye minds most.
  double frequency_hz = 0;
  double sample_period_s = 0;
  std::vector<double> luminance;
};

/// `luminance` spans whole periods of its components.
FlickerReading flicker_of(std::vector<double> luminance, double sample_period_s);

/// The input on which this panel's inversion hides the least.
std::string flicker_pattern(const Panel& panel);

/// In the middle of the glass. Starts the simulator cold.
FlickerReading measure_flicker(Simulator& simulator, Input& input, const Progress& progress = {});

}  // namespace panelscope
