// Calibration as on a production line: look at the light, turn a voltage, look again. Each job runs
// the simulator with other settings and leaves it with the panel that it returns.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/analysis/meters/flicker_meter.hpp"
#include "engine/analysis/meters/gamma_meter.hpp"
#include "engine/analysis/meters/response_meter.hpp"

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

/// Vcom as the panel sets it. The ST7789V's common electrode is ground, so there it is the sources' centre.
Volts vcom_setting_v(const Panel& panel);

/// Finds the Vcom at which both polarities of mid grey are equally bright in the middle of the glass.
VcomTuning tune_vcom(Simulator& simulator, const Progress& progress = {});
/// The same without the slow readings of flicker before and after. The panel must have a Vcom and inversion.
Tuning balance_vcom(Simulator& simulator, const Progress& progress = {});

/// After a miss the panel is the nearest that the fit came.
struct GammaTuning : Tuning {
  GammaReading before = {};
  GammaReading after = {};
};

/// Fits every reference to the panel's target curve, within the order and range of the datasheet.
/// Where there is a ladder for each polarity, it also centres each level on the calibrated Vcom. If
/// those ladders would then leave the supply, it moves Vcom to centre them in it. On normally black glass
/// it sets `timing.invert_data` and `optics.white_v` as needed, and it fills any colour tables anew. With a
/// controller it searches the gamma, swing and Vcom registers instead.
GammaTuning tune_gamma(Simulator& simulator, const Progress& progress = {});

/// The voltages that a reference may have and that the output amplifiers reach.
Range usable_reference_range(const Panel& panel, const std::string& pin);
/// Fills in `why_not` and the notes from `after` and the panel.
void judge_gamma(GammaTuning& tuning);
/// Empty if the greys follow the target curve.
std::string why_off_target(const GammaReading& reading);

/// Fills the colour tables so that every grey has white's chromaticity and lies on the target curve, and
/// switches dithering on.
GammaTuning tune_color(Simulator& simulator, const Progress& progress = {});

/// Sets V0 and the bias ratio of a passive matrix for the most contrast.
GammaTuning tune_contrast(Simulator& simulator, const Progress& progress = {});

/// The table with which each step is done at the end of its first frame, as far as black and white allow.
Overdrive measure_overdrive(Simulator& simulator, const Progress& progress = {});

struct OverdriveTuning : Tuning {
  ResponseReading before = {};
  ResponseReading after = {};
};

/// Gives the panel that table, and times its steps without and with it.
OverdriveTuning tune_overdrive(Simulator& simulator, const Progress& progress = {});

/// Ions would cancel part of an error, and a real calibration is over before they move.
inline Panel without_time_lapse(Panel panel) {
  panel.sticking.time_lapse = 1;
  return panel;
}

}  // namespace panelscope
