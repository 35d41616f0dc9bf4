// The difference between even and odd frames passes through zero at the right Vcom, but also far from
// it, where the black of the pattern flickers against its grey. So the search starts from what the
// circuit says, whatever Vcom the panel came with, and closes in from both sides.
#include <fmt/core.h>

#include <cmath>
#include <map>

#include "chips/controllers/power.hpp"
#include "engine/analysis/meters/frame_swings.hpp"
#include "engine/analysis/meters/picture_survey.hpp"
#include "engine/analysis/tuners/register_tuning.hpp"
#include "engine/base/error.hpp"
#include "engine/glass/model/quick_model.hpp"
#include "engine/loader/conflicts.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/modules/limits.hpp"

namespace panelscope {
namespace {

constexpr Volts kVcomResolutionV = 1e-4;
/// How far to each side of the estimate the search looks, in turn.
constexpr std::array<Volts, 4> kVcomReachesV{0.05, 0.15, 0.45, 1.35};
/// A smaller difference between frames may be the rounding of the crystal's state, so its sign says nothing.
constexpr double kTellingPercent = 0.1;
/// The most that may be left of that difference.
constexpr double kBalancedPercent = 0.5;

struct VcomTrial {
  Volts volts = 0;
  double signed_percent = 0;
};

/// The middle of mid grey's two source levels, less the kickback.
Volts estimated_vcom(const GlassModel& model) {
  const Panel& panel = model.panel;
  const int code = kind_of(panel).grey_count(panel) / 2;
  const Volts positive = gamma_levels(panel, chips::Polarity::positive)[code];
  const Volts negative = gamma_levels(panel, chips::Polarity::negative)[code];
  return QuickModel(model).balanced_vcom_v(positive, negative);
}

class VcomSearch {
 public:
  VcomSearch(Simulator& simulator, Panel panel, Progress progress)
      : simulator_(simulator),
        panel_(std::move(panel)),
        pattern_(open_pictures(flicker_pattern(panel_), picture_format(panel_))),
        progress_(std::move(progress)) {}

  /// Two trials near `centre` between which the brighter frame changes sides.
  std::optional<std::pair<VcomTrial, VcomTrial>> bracket(Volts centre) {
    for (const Volts reach : kVcomReachesV) {
      const VcomTrial low = trial(centre - reach);
      const VcomTrial high = trial(centre + reach);
      if (low.signed_percent * high.signed_percent < 0 &&
          std::min(std::abs(low.signed_percent), std::abs(high.signed_percent)) >= kTellingPercent)
        return std::pair(low, high);
    }
    return std::nullopt;
  }

  /// False position in its Illinois form, which halves the value at an end that stays.
  VcomTrial close_in(VcomTrial kept, VcomTrial last) {
    constexpr int kMostSteps = 16;
    VcomTrial best = std::abs(kept.signed_percent) < std::abs(last.signed_percent) ? kept : last;
    for (int step = 0; step < kMostSteps; ++step) {
      const Volts volts = std::lerp(last.volts, kept.volts,
                                    last.signed_percent / (last.signed_percent - kept.signed_percent));
      if (step > 0 && std::abs(volts - best.volts) < kVcomResolutionV / 2) break;
      const VcomTrial next = trial(volts);
      if (std::abs(next.signed_percent) < std::abs(best.signed_percent)) best = next;
      if (std::abs(kept.volts - last.volts) < 2 * kVcomResolutionV) break;
      if (next.signed_percent * last.signed_percent < 0)
        kept = last;
      else
        kept.signed_percent /= 2;
      last = next;
    }
    return best;
  }

  /// A register has whole steps, so this takes the better of the two between which the brighter frame changes
  /// sides. Each counts from the panel's own Vcom.
  std::optional<int> best_step(int estimate) {
    constexpr int kMostSteps = 16;
    std::map<int, double> read;
    for (int distance = 0; distance <= 2 * kMostSteps; ++distance) {
      const int step = estimate + (distance % 2 == 0 ? -distance / 2 : distance / 2 + 1);
      const std::optional<Panel> moved = with_vcom_moved(panel_, step);
      if (!moved) continue;
      const double own = read[step] = signed_percent_with(*moved);
      for (const int other : {step - 1, step + 1}) {
        if (read.contains(other) && own * read[other] <= 0 && std::abs(own - read[other]) >= kTellingPercent)
          return std::abs(own) < std::abs(read[other]) ? step : other;
      }
    }
    return std::nullopt;
  }

 private:
  VcomTrial trial(Volts volts) {
    const Volts rounded = std::round(volts / kVcomResolutionV) / (1 / kVcomResolutionV);
    // The level also says where the TFTs switch, which has to stay between the gate's rails.
    const Volts threshold_v = panel_.pixel.threshold_v;
    panel_.vcom.level_v =
        std::clamp(rounded, panel_.gate.low_v + 1 - threshold_v, panel_.gate.high_v - 1 - threshold_v);
    panel_.vcom.offset_mv = 1000 * (rounded - panel_.vcom.level_v);
    return {rounded, signed_percent_with(panel_)};
  }

  double signed_percent_with(const Panel& panel) {
    simulator_.set_panel(panel);
    simulator_.reset();
    const Picture& picture = pattern_->picture(0);
    simulator_.settle(picture);
    EvenOddLight light;
    for (int frame = 0; frame < cycle_frames(panel); ++frame) {
      simulator_.step(picture);
      light.add(simulator_.last_phase(),
                mean_luminance(simulator_.glass().light(View::light, probe_spot(panel))));
    }
    progress_(1 - std::pow(0.7, ++trials_));
    return light.signed_percent();
  }

  Simulator& simulator_;
  Panel panel_;
  std::unique_ptr<PictureSource> pattern_;
  Progress progress_;
  int trials_ = 0;
};

FlickerReading flicker_with(Simulator& simulator, const Panel& panel, const Progress& progress) {
  simulator.set_panel(without_time_lapse(panel));
  const PictureSurvey survey(simulator);
  FlickerReading reading = measure_flicker(simulator, *open_input(flicker_pattern(panel), panel), progress);
  for (const std::string& why_not : {why_pattern_fails(panel, survey), survey.why_dead(probe_spot(panel))}) {
    if (!why_not.empty()) reading.why_not = why_not;
  }
  reading.notes = survey.notes();
  return reading;
}

std::string find_vcom_register(Simulator& simulator, Panel& panel, const Progress& progress) {
  const Volts off_v = estimated_vcom(GlassModel(panel, simulator.model().get())) - panel.vcom_v();
  const std::optional<int> step = VcomSearch(simulator, without_time_lapse(panel), progress)
                                      .best_step(static_cast<int>(std::lround(off_v / kRegisterVcomStepV)));
  if (!step) {
    return fmt::format(
        "mid grey has {:.0f} mV of DC, and no value of the Vcom register near that takes its flicker away; "
        "`tune gamma` sets the ladders and Vcom together",
        1000 * off_v);
  }
  panel = *with_vcom_moved(panel, *step);
  return {};
}

/// Sets the level of `panel`, or else says why not.
std::string find_vcom_level(Simulator& simulator, Panel& panel, const Progress& progress) {
  if (has_controller(panel)) return find_vcom_register(simulator, panel, progress);
  const Volts estimate_v = estimated_vcom(*simulator.model());
  VcomSearch search(simulator, without_time_lapse(panel), progress);
  const auto ends = search.bracket(estimate_v);
  if (!ends) {
    return fmt::format(
        "the flicker of mid grey does not follow Vcom from {:.2f} to {:.2f} V, where its source levels put "
        "it; see with `measure gamma` whether the panel shows a mid grey",
        estimate_v - kVcomReachesV.back(), estimate_v + kVcomReachesV.back());
  }
  const VcomTrial best = search.close_in(ends->first, ends->second);
  if (std::abs(best.signed_percent) > kBalancedPercent) {
    return fmt::format("at the best Vcom, {:.4f} V, even and odd frames still differ by {:.3g} %", best.volts,
                       std::abs(best.signed_percent));
  }
  Panel tuned = panel;
  tuned.vcom.level_v = best.volts;
  tuned.vcom.offset_mv = 0;
  if (const std::optional<Conflict> conflict = find_conflict(tuned))
    return fmt::format("Vcom belongs at {:.4f} V, but then {}", best.volts, conflict->message);
  panel = tuned;
  return {};
}

}  // namespace

Volts vcom_setting_v(const Panel& panel) {
  return has_controller(panel) ? chips::power_levels(registers_of(panel), panel.source.logic_v).vcom_setting_v
                               : panel.vcom_v();
}

Tuning balance_vcom(Simulator& simulator, const Progress& progress) {
  Tuning tuning{simulator.panel()};
  tuning.why_not = find_vcom_level(simulator, tuning.panel, part_of(progress, 0, 1));
  simulator.set_panel(tuning.panel);
  return tuning;
}

VcomTuning tune_vcom(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  if (!traits_of(given).has_vcom()) throw Error("{}: {}", given.name, traits_of(given).why_no_vcom);
  if (given.timing.inversion == Inversion::none)
    throw Error("{}: with timing.inversion = none nothing flickers, so Vcom cannot be tuned", given.name);
  VcomTuning tuning{{given}};
  tuning.before = flicker_with(simulator, given, part_of(progress, 0, 0.25));
  std::vector<std::string> of_registers;
  Panel tuned = has_controller(given) ? with_plain_supplies(given, of_registers) : given;
  tuning.why_not = find_vcom_level(simulator, tuned, part_of(progress, 0.25, 0.75));
  if (tuning.reached()) {
    const FlickerReading after = flicker_with(simulator, tuned, part_of(progress, 0.75, 1));
    if (after.why_not.empty()) {
      tuning = {{tuned, {}, after.notes}, tuning.before, after};
      for (const Violation& violation : check_panel(tuned))
        tuning.notes.push_back("the panel still fails `check`: " + describe(violation));
    } else {
      tuning.why_not = fmt::format("with Vcom at {:.4f} V {}", vcom_setting_v(tuned), after.why_not);
    }
  }
  if (has_controller(given) && tuning.reached()) {
    std::ranges::copy(of_registers, std::back_inserter(tuning.notes));
    tuning.notes.push_back(note_on_glass(given));
  }
  if (!tuning.before.why_not.empty())
    tuning.notes.push_back("the flicker before was not measured: " + tuning.before.why_not);
  simulator.set_panel(tuning.panel);
  return tuning;
}

}  // namespace panelscope
