#include "engine/analysis/fit/fit.hpp"

#include <fmt/core.h>

#include "engine/analysis/fit/response_fit.hpp"
#include "engine/analysis/meters/color_meter.hpp"
#include "engine/base/error.hpp"
#include "engine/modules/limits.hpp"

namespace panelscope {
namespace {

bool is_of_flat_colors(Want want) { return want != Want::response_ms && want != Want::gamma; }

void refuse_what_does_not_apply(const Panel& panel, const Readings* readings, const FigureValues& wants) {
  const std::string_view no_references = traits_of(panel).why_no_references;
  if (!no_references.empty() && (readings != nullptr || wants.contains(Want::gamma)))
    throw Error("{}: {}, so neither readings nor a gamma can be fitted", panel.name, no_references);
  if (has_controller(panel) && readings != nullptr) {
    if (panel.source.chip->inferred)
      throw Error("{}: the {}'s ladder is assumed, so readings cannot be put down to the glass", panel.name,
                  panel.source.chip->name);
    if (wants.contains(Want::gamma))
      throw Error(
          "{}: the readings are of the registers as they are, so fit to those alone, and then run `tune "
          "gamma`",
          panel.name);
  }
  if (panel.source.chip->inferred && has_controller(panel) && wants.contains(Want::gamma))
    throw Error("{}: the {}'s ladder is assumed, so a gamma cannot be fitted", panel.name,
                panel.source.chip->name);
  for (const auto& [want, value] : wants) {
    if (!panel.color() && want > Want::gamma && want != Want::white_x && want != Want::white_y)
      throw Error("{}: it has no colour filters, so --want {} does not apply", panel.name, spec_of(want).key);
  }
}

/// All but the time, from the simulated light.
FigureValues measured_figures(Simulator& simulator) {
  const ColorReading reading = measure_color(simulator);
  if (!reading.at_rest) return {};
  FigureValues figures =
      figures_of_colors(reading.white, reading.black,
                        simulator.panel().color() ? std::optional(xy_of(reading.primaries)) : std::nullopt);
  // As `measure gamma` has it. On a passive matrix that differs from whole fields.
  figures[Want::contrast] = reading.greys.contrast;
  if (reading.greys.gamma) figures[Want::gamma] = *reading.greys.gamma;
  return figures;
}

/// Names those of `constants` that lie at an end of their range.
std::string limits_reached(Panel panel, std::span<const FreeConstant> constants) {
  std::vector<std::string> ends;
  for (const auto& [key, range] : constants) {
    const double value = constant_of(panel, key);
    const double share = std::log(value / range.min) / std::log(range.max / range.min);
    if (share < 0.06 || share > 0.94) ends.push_back(fmt::format("{} = {:g}", key, value));
  }
  if (ends.empty()) return {};
  return fmt::format("{} {} at the end of what real panels have", spoken_list(ends, "and"),
                     ends.size() == 1 ? "is" : "are");
}

std::string why_missed(const GlassModel& model, Want want, bool too_low) {
  const Panel& panel = model.panel;
  const std::vector<FreeConstant> light = light_constants(panel);
  std::string why;
  if (want == Want::response_ms) {
    why = limits_reached(panel, response_constants(panel));
    if (why.empty()) why = "the time jumps past it, since a pixel is refilled once a frame";
  } else if (want == Want::contrast) {
    if (too_low && !model.tft)
      return fmt::format("with {}, the on and off voltages lie too near each other",
                         counted(panel.scanned_rows(), "row"));
    why = limits_reached(panel, std::span(light).first(1));
    if (too_low && !why.empty() && !is_va(panel.cell))
      why += " with this kind of cell, and VA glass has more: try -p xga-va";
  } else if (want != Want::gamma) {
    why = limits_reached(panel, std::span(light).subspan(1));
    if (std::ranges::count(why, '=') > 3)
      why = "backlight and filters are at the end of what real panels have";
  }
  if (!why.empty()) return why;
  return want == Want::gamma ? "the references cannot bend the curve so far"
                             : "no backlight and filters give it together with all else that is asked";
}

class Fitter {
 public:
  Fitter(Simulator& simulator, const Readings* readings, const FigureValues& wants, const Progress& progress)
      : simulator_(simulator), given_(simulator.panel()), wants_(wants), progress_(progress), fit_{{given_}} {
    if (readings != nullptr) readings_.emplace(*readings);
  }

  PanelFit run() {
    if (readings_) fit_.errors_before = errors_against(simulator_, readings_->all());
    prepare();
    constexpr int kRounds = 3;
    FigureValues measured;
    for (int round = 0; round < kRounds && (round == 0 || !all_near(measured)); ++round) {
      const Progress part =
          part_of(progress_, 0.8 - 0.75 * std::pow(0.3, round), 0.8 - 0.75 * std::pow(0.3, round + 1));
      shape_light(measured, part_of(part, 0, 0.6));
      if (wants_.contains(Want::response_ms)) fit_speed(part_of(part, 0.6, 1));
      measured = measured_figures(simulator_);
    }
    finish(part_of(progress_, 0.8, 1));
    return fit_;
  }

 private:
  /// Gives the fit a panel whose drive suits its cell, with true colours and times.
  void prepare() {
    Panel panel = without_time_lapse(given_);
    panel.optics.view_horizontal_deg = panel.optics.view_vertical_deg = 0;
    panel.vcom.offset_mv = 0;
    panel.overdrive.gain = 0;
    if (readings_) panel.color_table = {};
    if (wants_.contains(Want::gamma))
      panel.target = {TargetCurve::power, wants_.at(Want::gamma), panel.target.white_v};
    simulator_.set_panel(panel);
    tune_drive();
    panel = simulator_.panel();
    // What nothing speaks of stays as the given panel shows it.
    const FigureValues shown = FlatColors(panel).figures();
    const bool gamut_told =
        readings_ ? readings_->has_colors() : std::ranges::any_of(wants_, [](const auto& one) {
          return one.first == Want::gamut_percent || one.first == Want::ntsc_percent ||
                 one.first >= Want::red_x;
        });
    for (const Want want : {Want::white_x, Want::white_y, Want::contrast, Want::gamut_percent}) {
      if (shown.contains(want) && !wants_.contains(want) &&
          (want == Want::gamut_percent ? !gamut_told : !readings_))
        aims_.kept[want] = shown.at(want);
    }
    panel.optics.color = ColorScale::absolute;
    panel.cell.response = Response::corrected;
    simulator_.set_panel(panel);
  }

  /// Leaves the simulator with the tuner's result, even after a miss.
  void tune_drive() {
    if (!keeps_drive()) drive_ = simulator_.model()->tft ? tune_gamma(simulator_) : tune_contrast(simulator_);
  }

  /// A controller's registers are the user's own, and change only to give a gamma that is asked for.
  [[nodiscard]] bool keeps_drive() const { return has_controller(given_) && !wants_.contains(Want::gamma); }

  [[nodiscard]] bool readings_set_the_curve() const { return readings_ && !wants_.contains(Want::gamma); }

  /// `measured` is of the simulator's panel, or empty.
  void shape_light(const FigureValues& measured, const Progress& progress) {
    const FigureValues quick = FlatColors(simulator_.panel()).figures();
    for (const auto& [want, asked] : wants_) {
      if (!is_of_flat_colors(want)) continue;
      const double beyond = measured.contains(want) ? measured.at(want) - quick.at(want) : 0;
      aims_.wanted[want] = spec_of(want).share > 0 ? asked / (1 + beyond / quick.at(want)) : asked - beyond;
    }
    if (readings_) {
      readings_->fit(simulator_, aims_, progress);
    } else {
      simulator_.set_panel(LightFit(simulator_.panel(), {}).solve(aims_, progress));
    }
    if (!readings_set_the_curve()) tune_drive();
  }

  void fit_speed(const Progress& progress) {
    const Panel before = simulator_.panel();
    fit_response(simulator_, wants_.at(Want::response_ms), readings_set_the_curve() || keeps_drive(),
                 progress);
    Panel after = simulator_.panel();
    after.cell.gamma1_mpas = before.cell.gamma1_mpas;
    light_moved_ = after != before;
  }

  [[nodiscard]] bool all_near(const FigureValues& measured) const {
    return !light_moved_ && std::ranges::all_of(wants_, [&](const auto& one) {
      const auto& [want, asked] = one;
      return !is_of_flat_colors(want) ||
             (measured.contains(want) &&
              std::abs(measured.at(want) - asked) < 0.2 * spec_of(want).tolerance(asked));
    });
  }

  void finish(const Progress& progress) {
    std::vector<std::string> misses;
    if (light_moved_ && !readings_set_the_curve()) tune_drive();
    if (!readings_set_the_curve() && drive_ && !drive_->reached()) misses.push_back(drive_->why_not);
    if (simulator_.model()->tft && given_.timing.inversion != Inversion::none && !keeps_drive()) {
      if (const Tuning vcom = balance_vcom(simulator_, part_of(progress, 0, 0.6)); !vcom.reached())
        misses.push_back("Vcom was not tuned: " + vcom.why_not);
    }
    Panel panel = simulator_.panel();
    if (!given_.overdrive.table.empty())
      panel.overdrive = {given_.overdrive.gain, measure_overdrive(simulator_).table};
    simulator_.set_panel(panel);
    judge(misses);
    progress(1);

    panel.sticking = given_.sticking;
    panel.controller.fitted = has_controller(panel);
    panel.optics.view_horizontal_deg = given_.optics.view_horizontal_deg;
    panel.optics.view_vertical_deg = given_.optics.view_vertical_deg;
    simulator_.set_panel(fit_.panel = panel);
    for (const Violation& violation : check_panel(panel))
      fit_.notes.push_back("the panel fails `check`: " + describe(violation));
    for (const std::string& miss : misses) fit_.why_not += (fit_.why_not.empty() ? "" : "; ") + miss;
  }

  void judge(std::vector<std::string>& misses) {
    FigureValues measured = wants_.empty() ? FigureValues() : measured_figures(simulator_);
    if (wants_.contains(Want::response_ms)) {
      if (const std::optional<double> ms = rise_plus_fall(simulator_).value)
        measured[Want::response_ms] = *ms;
    }
    for (const auto& [want, asked] : wants_) {
      PanelFit::Outcome& outcome = fit_.outcomes.emplace_back(PanelFit::Outcome{want, asked});
      if (!measured.contains(want)) {
        outcome.why_not = "it could not be measured on this panel";
      } else if (outcome.achieved = measured.at(want);
                 std::abs(*outcome.achieved - asked) > spec_of(want).tolerance(asked)) {
        outcome.why_not = why_missed(*simulator_.model(), want, *outcome.achieved < asked);
      }
      if (!outcome.why_not.empty())
        misses.push_back(fmt::format("{}: {}", spec_of(want).key, outcome.why_not));
    }
    if (!readings_) return;
    fit_.errors = errors_against(simulator_, readings_->all());
    std::ranges::copy(readings_->notes(simulator_.panel(), wants_.contains(Want::response_ms)),
                      std::back_inserter(fit_.notes));
    if (fit_.errors->mean > kMostMeanDistance) {
      misses.push_back(fmt::format(
          "the readings are off by a mean dE76 of {:.1f}; the display may mix or change its colours "
          "before the panel, or its backlight may follow the picture",
          fit_.errors->mean));
    }
  }

  Simulator& simulator_;
  Panel given_;
  const FigureValues& wants_;
  const Progress& progress_;
  std::optional<ReadingsFit> readings_;
  LightAims aims_;
  /// Of the last run of the gamma or contrast tuner.
  std::optional<GammaTuning> drive_;
  /// Whether the last fit of the speed changed more than the viscosity.
  bool light_moved_ = false;
  PanelFit fit_;
};

}  // namespace

PanelFit fit_panel(Simulator& simulator, const Readings* readings, const FigureValues& wants,
                   const Progress& progress) {
  refuse_what_does_not_apply(simulator.panel(), readings, wants);
  return Fitter(simulator, readings, wants, progress).run();
}

}  // namespace panelscope
