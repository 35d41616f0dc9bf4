// The bias ratio is Alt and Pleshko's, or a near one that brings V0 into the drivers' range. The quick model
// says where V0 is best with ideal electrodes, and a search of the simulated light around that allows for
// their loss.
#include <fmt/core.h>

#include <cmath>

#include "engine/analysis/tuners/tuning.hpp"
#include "engine/base/error.hpp"
#include "engine/glass/model/quick_model.hpp"
#include "engine/modules/limits.hpp"

namespace panelscope {
namespace {

/// The search goes this far up from the ideal V0, and a fifth of that down.
constexpr double kSearchedShare = 0.1;

chips::BiasLadder first_bias(const GlassModel& model, Range drive_v) {
  // At a ratio of 4, two levels of the ladder meet.
  constexpr Range kRatios{4.1, 50};
  const QuickModel quick(model);
  const double best =
      std::clamp(std::sqrt(schedule_of(model.panel).frame_lines) + 1, kRatios.min, kRatios.max);
  const Volts rms_v = quick.passive_rms_v(quick.best_bias(best), 128);
  const auto v0_with = [&](double ratio) { return rms_v / quick.passive_rms_v({1, ratio}, 128); };
  // With room for the search. Beyond these ratios, the on and off voltages would draw much nearer.
  const Range wanted_v{1.02 * drive_v.min, 0.97 * drive_v.max};
  const Range near{std::max(best / 1.5, kRatios.min), std::min(best * 1.5, kRatios.max)};
  double ratio = best;
  while (near.contains(ratio) && !wanted_v.contains(v0_with(ratio)))
    ratio *= v0_with(best) > wanted_v.max ? 0.99 : 1.01;
  return quick.best_bias(std::round(100 * (near.contains(ratio) ? ratio : best)) / 100);
}

/// Of a function with one peak, to 10 mV.
Volts golden_section(Range range, const std::function<double(Volts)>& value_at) {
  constexpr double kGolden = 0.381966;
  std::array inner{std::lerp(range.min, range.max, kGolden), std::lerp(range.max, range.min, kGolden)};
  std::array values{value_at(inner[0]), value_at(inner[1])};
  while (range.max - range.min > 0.02) {
    const int kept = values[0] > values[1] ? 0 : 1;
    (kept == 0 ? range.max : range.min) = inner[1 - kept];
    inner[1 - kept] = inner[kept];
    values[1 - kept] = values[kept];
    inner[kept] = range.min + range.max - inner[1 - kept];
    values[kept] = value_at(inner[kept]);
  }
  return std::round(50 * (range.min + range.max)) / 100;
}

}  // namespace

GammaTuning tune_contrast(Simulator& simulator, const Progress& progress) {
  constexpr int kScanned = 12;
  constexpr double kLeastContrast = 2;
  GammaTuning tuning{{simulator.panel()}};
  Panel& panel = tuning.panel;
  if (simulator.model()->tft) {
    throw Error(
        "{}: only a passive matrix has V0 and a bias ratio; on a TFT panel, `tune gamma` sets black and "
        "white",
        panel.name);
  }
  tuning.before = measure_gamma(simulator, part_of(progress, 0, 0.05));

  const chips::BiasLadder first = first_bias(*simulator.model(), panel.source.chip->limits.drive_v);
  const Range drive_v = find_setting(settings_of(panel), "bias.v0_v")->range;
  panel.bias.ratio = first.ratio;
  int trials = 0;
  const auto contrast_with = [&](Volts v0) {
    panel.bias.v0_v = std::clamp(v0, drive_v.min, drive_v.max);
    simulator.set_panel(without_time_lapse(panel));
    tuning.after = measure_gamma(simulator);
    if (progress) progress(1 - std::pow(0.9, ++trials));
    return tuning.after.contrast;
  };
  // Off the cell's steep part the contrast is flat, so a scan finds the peak before it is refined.
  const Volts step_v = 1.2 * kSearchedShare * first.v0 / kScanned;
  std::vector<std::pair<double, Volts>> scan;
  for (int i = -2; i <= kScanned - 2; ++i)
    scan.emplace_back(contrast_with(first.v0 + i * step_v), first.v0 + i * step_v);
  const Volts peak_v = std::ranges::max(scan).second;
  contrast_with(golden_section({peak_v - step_v, peak_v + step_v}, contrast_with));

  if (!tuning.after.at_rest) tuning.why_not = kNotAtRest;
  if (tuning.after.contrast < kLeastContrast) {
    tuning.why_not = fmt::format(
        "the best contrast with a V0 of up to {:g} V is {:.2f}: the cell is not steep enough for {}",
        drive_v.max, tuning.after.contrast, counted(panel.scanned_rows(), "row"));
  }
  for (const Violation& violation : check_panel(panel))
    tuning.notes.push_back("the panel fails `check`: " + describe(violation));
  simulator.set_panel(panel);
  return tuning;
}

}  // namespace panelscope
