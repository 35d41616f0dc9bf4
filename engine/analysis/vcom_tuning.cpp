#include "engine/analysis/tuning.hpp"
#include "engine/base/error.hpp"

namespace panelscope {
namespace {

/// Signed, so that it passes through zero at the best Vcom.
double signed_flicker_percent(Simulator& simulator, const Panel& panel, const Picture& pattern) {
  simulator.set_panel(panel);
  simulator.reset();
  simulator.settle(pattern);
  std::array<double, 2> light{};
  for (int frame = 0; frame < cycle_frames(panel); ++frame) {
    simulator.step(pattern);
    light[frame % 2] += mean_luminance(simulator.glass().light(View::light, probe_spot(panel)));
  }
  return 200 * (light[0] - light[1]) / std::max(light[0] + light[1], 1e-9);
}

}  // namespace

VcomTuning tune_vcom(Simulator& simulator, const Progress& progress) {
  constexpr int kMostSteps = 12;
  constexpr Volts kFirstStepV = 0.05;
  constexpr Volts kLongestStepV = 0.5;
  constexpr Volts kResolutionV = 1e-4;
  const Panel given = simulator.panel();
  if (given.passive())
    throw Error("{}: a passive matrix has no Vcom; its contrast control is bias.v0_v", given.name);
  if (given.timing.inversion == Inversion::none)
    throw Error("{}: with timing.inversion = none nothing flickers, so Vcom cannot be tuned", given.name);
  const auto source = open_pictures(
      fmt::format("pattern:inversion:{}", kInversionNames[given.timing.inversion]), picture_format(given));
  const Picture& pattern = source->picture(0);

  // Ions would cancel part of the error, and a real calibration is over before they move.
  Panel trial = given;
  trial.sticking.time_lapse = 1;
  const double before = signed_flicker_percent(simulator, trial, pattern);
  trial.vcom.offset_mv = 0;
  const auto flicker_at = [&](Volts volts) {
    trial.vcom.level_v = volts;
    return signed_flicker_percent(simulator, trial, pattern);
  };

  // The secant method.
  Volts last_v = given.vcom_v();
  double last = before;
  std::pair best{std::abs(before), last_v};
  Volts step = kFirstStepV;
  for (int i = 0; i < kMostSteps && std::abs(step) >= kResolutionV; ++i) {
    const Volts volts = std::round((last_v + step) / kResolutionV) / (1 / kResolutionV);
    const double flicker = flicker_at(volts);
    best = std::min(best, {std::abs(flicker), volts});
    if (flicker == last) break;
    step = std::clamp(flicker * (volts - last_v) / (last - flicker), -kLongestStepV, kLongestStepV);
    last_v = volts;
    last = flicker;
    if (progress) progress(1 - std::pow(0.6, i + 1));
  }

  Panel tuned = given;
  tuned.vcom.level_v = best.second;
  tuned.vcom.offset_mv = 0;
  simulator.set_panel(tuned);
  return {tuned, std::abs(before), best.first};
}

}  // namespace panelscope
