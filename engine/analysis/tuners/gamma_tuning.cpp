// The levels are linear in the references, and the quick model turns their amplitude into
// lightness. That model is fitted by Gauss-Newton; what the simulated light then shows beyond it
// (incomplete charging, leakage, kickback) goes into the next round as a correction.
#include <fmt/core.h>

#include <Eigen/Core>
#include <utility>

#include "engine/analysis/tuners/register_tuning.hpp"
#include "engine/base/color.hpp"
#include "engine/base/error.hpp"
#include "engine/glass/model/quick_model.hpp"
#include "engine/loader/conflicts.hpp"
#include "engine/modules/limits.hpp"

namespace panelscope {
namespace {

using Vector = Eigen::VectorXd;

/// Weights in the fit, in L* for each volt: of DC, and of distance from the first guess. The second only
/// matters where the cell's curve is flat.
constexpr double kDcWeight = 20;
constexpr double kGuessWeight = 0.3;
/// Every other level is judged against white, so it counts for more.
constexpr double kWhiteWeight = 6;
/// For each volt from `target.white_v`.
constexpr double kPinnedWeight = 200;
constexpr Volts kLeastGapV = 0.002;

/// The most that the references can put across the crystal.
Volts highest_amplitude_v(const Panel& panel) {
  return usable_reference_range(panel, ladder_of(panel)->pins().front()).max -
         (panel.source.supply_v - panel.vcom.swing_v) / 2;
}

/// A quantity of one code that is linear in the references.
struct Linear {
  double constant = 0;
  Vector slopes;

  [[nodiscard]] double at(const Vector& volts) const { return constant + slopes.dot(volts); }
};

class ReferenceFit {
 public:
  explicit ReferenceFit(const GlassModel& model)
      : panel_(model.panel),
        pins_(ladder_of(panel_)->pins()),
        volts_(pins_.size()),
        amplitude_(ladder_of(panel_)->codes()),
        centre_(amplitude_.size()),
        curve_(QuickModel(model), highest_amplitude_v(panel_)) {
    find_slopes();
    const Range reach = curve_.range();
    // Normally black glass goes on brightening beyond its white, and changes its colour there.
    const double brightest =
        QuickModel(model).normally_black() ? curve_.at(panel_.optics.white_v) : reach.max;
    const double white = std::pow((brightest + 16) / 116, 3);
    for (std::size_t code = 0; code < amplitude_.size(); ++code) {
      const double target =
          std::max(lightness(white * panel_.target_luminance(code / (amplitude_.size() - 1.0))), reach.min);
      const Volts guess = curve_.volts_for(target);
      codes_.push_back({target, guess, 0, panel_.vcom.level_v + QuickModel(model).kickback_v(guess)});
    }
    pins_white_ = panel_.target.white_v > 0 && !QuickModel(model).normally_black();
    if (pins_white_) codes_.back().guess_v = panel_.target.white_v;
    // Two ladders must fall from VH0 to VL0. One may run either way.
    falling_ = ladder_of(panel_)->dual || codes_.front().guess_v > codes_.back().guess_v;
    for (std::size_t i = 0; i < pins_.size(); ++i) {
      const double share = (i + 0.5) / pins_.size();
      volts_[i] = panel_.source.supply_v * (0.25 + 0.5 * (falling_ ? 1 - share : share));
    }
    improve(false);
  }

  /// Takes in what the panel showed with the references of the last `solve`.
  void correct(const GammaReading& reading) {
    for (std::size_t code = 0; code < codes_.size(); ++code) {
      codes_[code].correction =
          lightness(reading.levels[code].luminance) - curve_.at(amplitude_[code].at(volts_));
      codes_[code].centre_v = centre_[code].at(volts_) - reading.levels[code].dc_v;
    }
  }

  /// Whether two ladders, centred as Vcom has them now, have room for the swing of each code.
  [[nodiscard]] bool fits_supply() const {
    // The swing may fall short by this much without showing, since the cell's curve is flat at both ends.
    constexpr Volts kSlackV = 0.15;
    const Range upper = usable_reference_range(panel_, pins_.front());
    const Range lower = usable_reference_range(panel_, pins_.back());
    return std::ranges::all_of(codes_, [&](const Code& c) {
      const Volts off_centre_v = std::abs(c.centre_v - panel_.source.supply_v / 2);
      return c.centre_v + c.guess_v <= upper.max + kSlackV && c.centre_v - c.guess_v >= lower.min - kSlackV &&
             off_centre_v <= c.guess_v + kSlackV;
    });
  }

  /// Centres the code with the widest swing in the supply, and gives the step that Vcom must take with it.
  Volts centre_in_supply() {
    const Volts wanted_v = panel_.source.supply_v / 2 - std::ranges::max(codes_, {}, &Code::guess_v).centre_v;
    const Volts step_v = std::round(wanted_v * 1000) / 1000;
    for (Code& code : codes_) code.centre_v += step_v;
    return step_v;
  }

  chips::References solve() {
    for (int i = 0; i < 12; ++i) improve(true);
    for (double& volts : volts_) volts = std::round(volts * 1000) / 1000;
    return references();
  }

 private:
  struct Code {
    double target;
    Volts guess_v;
    double correction;
    Volts centre_v;  ///< The mean of both polarities that leaves no DC.
  };

  [[nodiscard]] chips::References references() const {
    chips::References by_pin;
    for (std::size_t i = 0; i < pins_.size(); ++i) by_pin[pins_[i]] = volts_[i];
    return by_pin;
  }

  void find_slopes() {
    for (int pin = -1; pin < std::ssize(pins_); ++pin) {
      volts_.setZero();
      if (pin >= 0) volts_[pin] = 1;
      panel_.source.references = references();
      const std::vector<Volts> positive = gamma_levels(panel_, chips::Polarity::positive);
      const std::vector<Volts> negative = gamma_levels(panel_, chips::Polarity::negative);
      const auto note = [&](Linear& linear, double value) {
        if (pin < 0)
          linear = {value, Vector(volts_.size())};
        else
          linear.slopes[pin] = value - linear.constant;
      };
      for (std::size_t code = 0; code < positive.size(); ++code) {
        note(amplitude_[code], amplitude_v(panel_, positive[code], negative[code]));
        note(centre_[code], (positive[code] + negative[code]) / 2);
      }
    }
  }

  /// One Gauss-Newton step, solved by projected Gauss-Seidel so that order and range hold.
  void improve(bool by_lightness) {
    const Eigen::Index count = volts_.size();
    Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(count, count);
    Vector right = Vector::Zero(count);
    // A residual that is `error` now, and changes by `gain` times the quantity.
    const auto add = [&](const Linear& linear, double gain, double error) {
      const Vector row = gain * linear.slopes;
      normal.noalias() += row * row.transpose();
      right += row * (row.dot(volts_) - error);
    };
    for (std::size_t code = 0; code < codes_.size(); ++code) {
      const Code& c = codes_[code];
      const Volts amplitude = amplitude_[code].at(volts_);
      const double weight = code + 1 == codes_.size() ? kWhiteWeight : 1;
      const bool pinned = pins_white_ && code + 1 == codes_.size();
      const double guess_weight = pinned ? kPinnedWeight : by_lightness ? kGuessWeight : kDcWeight;
      if (by_lightness)
        add(amplitude_[code], weight * curve_.slope(amplitude),
            weight * (curve_.at(amplitude) + c.correction - c.target));
      add(amplitude_[code], guess_weight, guess_weight * (amplitude - c.guess_v));
      // Damping, for where the curve bends.
      add(amplitude_[code], 2, 0);
      if (ladder_of(panel_)->dual)
        add(centre_[code], kDcWeight, kDcWeight * (centre_[code].at(volts_) - c.centre_v));
    }

    std::vector<Range> ranges;
    ranges.reserve(pins_.size());
    for (const std::string& pin : pins_) ranges.push_back(usable_reference_range(panel_, pin));
    for (int sweep = 0; sweep < 2000; ++sweep) {
      for (Eigen::Index i = 0; i < count; ++i) {
        Range range = ranges[i];
        if (const Eigen::Index above = falling_ ? i - 1 : i + 1; above >= 0 && above < count)
          range.max = std::min(range.max, volts_[above] - kLeastGapV);
        if (const Eigen::Index below = falling_ ? i + 1 : i - 1; below >= 0 && below < count)
          range.min = std::max(range.min, volts_[below] + kLeastGapV);
        const double excess = normal.col(i).dot(volts_) - right[i];
        volts_[i] =
            std::max(std::min(volts_[i] - excess / std::max(normal(i, i), 1e-9), range.max), range.min);
      }
    }
  }

  Panel panel_;
  std::vector<std::string> pins_;
  Vector volts_;
  /// By code: half the step from one polarity to the other across the crystal, and their mean.
  std::vector<Linear> amplitude_;
  std::vector<Linear> centre_;
  LightnessCurve curve_;
  std::vector<Code> codes_;
  bool falling_ = true;
  bool pins_white_ = false;
};

/// What the references of a fit that missed put across the crystal, and the settings that would change it.
std::string drive_advice(const Panel& panel) {
  const std::vector<Volts> positive = gamma_levels(panel, chips::Polarity::positive);
  const std::vector<Volts> negative = gamma_levels(panel, chips::Polarity::negative);
  const auto across_v = [&](std::size_t code) {
    return std::abs(amplitude_v(panel, positive[code], negative[code]));
  };
  return fmt::format(
      "black gets {:.2f} V across the crystal and white {:.2f} V, within source.supply_v = {}{}", across_v(0),
      across_v(positive.size() - 1), panel.source.supply_v,
      ladder_of(panel)->dual ? "" : fmt::format(" and vcom.swing_v = {}", panel.vcom.swing_v));
}

/// What a Vcom that is far off does to the greys, or nothing.
std::optional<std::string> vcom_advice(const GammaReading& reading) {
  constexpr Volts kHarmlessDcV = 0.1;
  const Volts dc_v = reading.levels[reading.levels.size() / 2].dc_v;
  if (std::abs(dc_v) <= kHarmlessDcV) return std::nullopt;
  return fmt::format("Vcom leaves {:.0f} mV of DC on mid grey: run `tune vcom`, then `tune gamma` again",
                     1000 * dc_v);
}

/// Sets what depends on whether the glass is dark without voltage.
void suit_the_cell(const GlassModel& model, GammaTuning& tuning) {
  Panel& panel = tuning.panel;
  const QuickModel quick(model);
  const bool black = quick.normally_black();
  if (ladder_of(panel)->dual && std::exchange(panel.timing.invert_data, black) != black) {
    tuning.notes.push_back(
        fmt::format("timing.invert_data is now {}: two ladders give code 0 the higher voltage, and this "
                    "glass is normally {}",
                    black, black ? "black" : "white"));
  }
  // Some room is left for the ladders' centre, which moves with the kickback.
  const Volts highest_v = highest_amplitude_v(panel) - 0.15;
  const Volts given_v = panel.optics.white_v;
  const bool unfit =
      black ? given_v == 0 || given_v > highest_v : quick.luminance(given_v) < 0.98 * quick.luminance(0);
  if (unfit || model.light->dark_at_white_v()) {
    const Volts white_v =
        black ? std::round(100 * LightnessCurve(quick, highest_v).volts_for(HUGE_VAL)) / 100 : 0;
    if (std::exchange(panel.optics.white_v, white_v) != white_v)
      tuning.notes.push_back(
          fmt::format("optics.white_v is now {:g} V, where the drive has its brightest state", white_v));
  }
}

}  // namespace

Range usable_reference_range(const Panel& panel, const std::string& pin) {
  const Range allowed = kind_of(panel).reference_range(panel, pin);
  const Volts margin = panel.source.chip->amplifier.rail_margin_v;
  return {std::max(allowed.min, margin), std::min(allowed.max, panel.source.supply_v - margin)};
}

std::string why_off_target(const GammaReading& reading) {
  constexpr double kMostLightnessError = 1.5;
  constexpr double kMostGammaShare = 0.1;
  if (!reading.at_rest) return kNotAtRest;
  if (!reading.gamma) return "the light does not rise from black to white";
  if (reading.mean_lightness_error <= kMostLightnessError &&
      std::abs(*reading.gamma / reading.target_gamma - 1) <= kMostGammaShare)
    return {};
  return fmt::format(
      "the best fit has a gamma of {:.2f} for the target's {:.2f}, and a mean lightness error of {:.1f} L*",
      *reading.gamma, reading.target_gamma, reading.mean_lightness_error);
}

void judge_gamma(GammaTuning& tuning) {
  const std::optional<std::string> vcom = vcom_advice(tuning.after);
  if (const std::string off = why_off_target(tuning.after); !off.empty()) {
    tuning.why_not = fmt::format("{}; {}", off, drive_advice(tuning.panel));
  }
  const auto note = [&](const std::string& text) {
    if (std::ranges::count(tuning.notes, text) == 0) tuning.notes.push_back(text);
  };
  if (vcom) note(*vcom);
  if (const std::size_t steps = tuning.after.backward_steps.size(); steps > 0)
    note(fmt::format("{} of the greys are darker than the one before", steps));
  const std::vector<std::string> pins = ladder_of(tuning.panel)->pins();
  for (const Violation& violation : check_panel(tuning.panel)) {
    if (tuning.reached() && std::ranges::count(pins, violation.pin) > 0) {
      tuning.why_not = "the references break the datasheet: " + describe(violation);
    } else {
      note("the panel still fails `check`: " + describe(violation));
    }
  }
}

GammaTuning tune_gamma(Simulator& simulator, const Progress& progress) {
  constexpr int kRounds = 3;
  if (has_controller(simulator.panel())) return tune_gamma_registers(simulator, progress);
  GammaTuning tuning{{simulator.panel()}};
  if (ladder_of(tuning.panel) == nullptr)
    throw Error("{}: {}", tuning.panel.name, traits_of(tuning.panel).why_no_references);
  tuning.before = measure_gamma(simulator, part_of(progress, 0, 0.2));

  suit_the_cell(*simulator.model(), tuning);
  Panel trial = without_time_lapse(tuning.panel);
  trial.vcom.offset_mv = 0;
  trial.timing.dither = false;
  trial.color_table = {};
  ReferenceFit fit(GlassModel(trial, simulator.model().get()));
  double done = 0.2;
  const auto run_round = [&](double until) {
    trial.source.references = fit.solve();
    simulator.set_panel(trial);
    fit.correct(measure_gamma(simulator, part_of(progress, std::exchange(done, until), until)));
  };
  run_round(0.35);
  // The first round has measured the kickback, so only now is it known where the ladders have to lie.
  const bool moves_vcom = ladder_of(trial)->dual && !fit.fits_supply();
  for (int left = moves_vcom ? kRounds : kRounds - 1; left > 0; --left) {
    if (moves_vcom) {
      Panel moved = trial;
      moved.vcom.level_v = std::round((trial.vcom.level_v + fit.centre_in_supply()) * 1e4) / 1e4;
      if (const std::optional<Conflict> conflict = find_conflict(moved)) {
        tuning.why_not = fmt::format("the ladders fit the supply only with Vcom at {:.3f} V, but then {}",
                                     moved.vcom.level_v, conflict->message);
        break;
      }
      trial = moved;
    }
    run_round(done + (0.8 - done) / left);
  }
  if (trial.vcom.level_v != tuning.panel.vcom.level_v) {
    tuning.notes.push_back(
        fmt::format("Vcom moves from {:.3f} to {:.3f} V, to centre the ladders in the supply",
                    tuning.panel.vcom.level_v, trial.vcom.level_v));
  }
  tuning.panel.vcom.level_v = trial.vcom.level_v;
  tuning.panel.source.references = tuning.reached() ? fit.solve() : trial.source.references;
  simulator.set_panel(tuning.panel);
  if (tuning.panel.color_table.used()) {
    tuning.panel = tune_color(simulator, part_of(progress, 0.8, 0.95)).panel;
    tuning.notes.emplace_back("the colour tables were filled anew, for these references");
  }
  tuning.after = measure_gamma(simulator, part_of(progress, 0.95, 1));
  if (tuning.reached()) judge_gamma(tuning);
  if (tuning.panel.overdrive.gain > 0)
    tuning.notes.emplace_back("run `tune overdrive` again, for these references");
  return tuning;
}

}  // namespace panelscope
