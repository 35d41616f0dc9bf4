// Calibration as on a production line: look at the light, turn a voltage, look again. Both jobs run
// the simulator with other settings and leave it with the panel that they return.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/analysis/meters/flicker_meter.hpp"
#include "engine/analysis/meters/gamma_meter.hpp"

namespace panelscope {

struct Tuning {
  /// Not to be saved or applied unless the target was reached.
  Panel panel;
  /// Why the target was missed. Empty if it was reached.
  std::string why_not = {};
  std::vector<std::string> notes = {};

  [[nodiscard]] bool reached() const { return why_not.empty(); }
};

/// The panel's calibrated level is the new one, and its offset is 0. After a miss it is the given panel.
struct VcomTuning : Tuning {
  /// As the flicker meter reads its own pattern. The tuner takes `even_odd_percent` to zero.
  FlickerReading before = {};
  std::optional<FlickerReading> after = std::nullopt;
};

/// Finds the Vcom at which both polarities of mid grey are equally bright in the middle of the glass.
VcomTuning tune_vcom(Simulator& simulator, const Progress& progress = {});

/// After a miss the panel is the nearest that the fit came.
struct GammaTuning : Tuning {
  GammaReading before = {};
  GammaReading after = {};
};

/// Fits every reference to the panel's target curve, within the order and range of the datasheet.
/// Where there is a ladder for each polarity, it also centres each level on the calibrated Vcom. If
/// those ladders would then leave the supply, it moves Vcom to centre them in it.
GammaTuning tune_gamma(Simulator& simulator, const Progress& progress = {});

}  // namespace panelscope
