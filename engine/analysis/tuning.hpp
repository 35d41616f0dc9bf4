// Calibration as on a production line: look at the light, turn a voltage, look again. Both jobs run
// the simulator with other settings and leave it with the result.
#pragma once

#include "engine/analysis/gamma_meter.hpp"

namespace panelscope {

struct VcomTuning {
  /// Its calibrated level is the new one, and its offset is 0.
  Panel panel;
  /// The change of light from frame to frame on the scheme's flicker pattern, over its mean.
  double flicker_before_percent = 0;
  double flicker_after_percent = 0;
};

/// Finds the Vcom with least flicker at mid grey in the middle of the glass.
VcomTuning tune_vcom(Simulator& simulator, const Progress& progress = {});

struct GammaTuning {
  Panel panel;
  GammaReading before;
  GammaReading after;
};

/// Fits every reference to the panel's target curve, within the order and range of the datasheet.
/// Where there is a ladder for each polarity, it also centres each level on the calibrated Vcom.
GammaTuning tune_gamma(Simulator& simulator, const Progress& progress = {});

}  // namespace panelscope
