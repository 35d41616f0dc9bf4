// The levels are linear in the references, and the cell's static curve turns their amplitude into
// lightness. That model is fitted by Gauss-Newton; what the simulated light then shows beyond it
// (incomplete charging, leakage, kickback) goes into the next round as a correction.
#include <numeric>

#include "engine/analysis/tuning.hpp"
#include "engine/base/color.hpp"
#include "engine/base/error.hpp"
#include "engine/panel/limits.hpp"

namespace panelscope {
namespace {

using Vector = std::vector<double>;

/// Lightness that a volt of DC costs as much as, and a volt away from the first guess. The second
/// only matters where the cell's curve is flat.
constexpr double kDcWeight = 20;
constexpr double kGuessWeight = 0.3;
/// Every other level is judged against white, so it counts for more.
constexpr double kWhiteWeight = 6;
constexpr Volts kLeastGapV = 0.002;

/// A reference beyond the reach of the output amplifier would only be clipped.
Range usable_range(const Panel& panel, const std::string& pin) {
  const Range allowed = reference_range(panel, pin);
  const Volts margin = panel.source.chip->amplifier.rail_margin_v;
  return {std::max(allowed.min, margin), std::min(allowed.max, panel.source.supply_v - margin)};
}

/// A quantity of one code that is linear in the references.
struct Linear {
  double constant = 0;
  Vector slopes;

  [[nodiscard]] double at(const Vector& volts) const {
    return std::inner_product(slopes.begin(), slopes.end(), volts.begin(), constant);
  }
};

/// L* against nominal white, by rms voltage.
class StaticCurve {
 public:
  StaticCurve(const GlassModel& model, Volts highest_v) : step_v_(highest_v / kSteps) {
    for (int i = 0; i <= kSteps; ++i)
      table_.push_back(lightness(model.luminance_at(model.cell->static_state(i * step_v_))));
  }

  [[nodiscard]] double at(Volts volts) const {
    const double place = std::clamp(std::abs(volts) / step_v_, 0.0, kSteps - 1e-6);
    const int below = static_cast<int>(place);
    return std::lerp(table_[below], table_[below + 1], place - below);
  }
  [[nodiscard]] double slope(Volts volts) const {
    return (at(volts + step_v_) - at(volts - step_v_)) / (2 * step_v_);
  }
  [[nodiscard]] Range range() const { return {std::ranges::min(table_), std::ranges::max(table_)}; }

  /// Walks out from mid grey, so that it ends where a flat part begins.
  [[nodiscard]] Volts volts_for(double wanted) const {
    constexpr double kNearEnough = 0.1;
    const Range all = range();
    const double target = std::clamp(wanted, all.min + kNearEnough, all.max - kNearEnough);
    auto place =
        std::ranges::min_element(table_, {}, [&](double l) { return std::abs(l - (all.min + all.max) / 2); });
    const bool brighter = target > *place;
    const auto end = brighter ? std::ranges::max_element(table_) : std::ranges::min_element(table_);
    while (place != end && (target > *place) == brighter) place += end > place ? 1 : -1;
    return static_cast<double>(place - table_.begin()) * step_v_;
  }

 private:
  static constexpr int kSteps = 1024;
  Volts step_v_;
  Vector table_;
};

class ReferenceFit {
 public:
  explicit ReferenceFit(const GlassModel& model)
      : panel_(model.panel),
        pins_(panel_.ladder()->pins()),
        volts_(pins_.size()),
        amplitude_(panel_.ladder()->codes()),
        centre_(amplitude_.size()),
        curve_(model,
               usable_range(panel_, pins_.front()).max - (panel_.source.supply_v - panel_.vcom.swing_v) / 2) {
    find_slopes();
    const Range reach = curve_.range();
    const double white = std::pow((reach.max + 16) / 116, 3);
    for (std::size_t code = 0; code < amplitude_.size(); ++code) {
      const double target =
          std::max(lightness(white * panel_.target_luminance(code / (amplitude_.size() - 1.0))), reach.min);
      const Volts guess = curve_.volts_for(target);
      const double kick_v = panel_.pixel.gate_drain_pf * model.tft.gate_swing_v() /
                            model.pixel_pf(model.cell->static_state(guess));
      codes_.push_back({target, guess, 0, panel_.vcom.level_v + kick_v});
    }
    // Two ladders must fall from VH0 to VL0. One may run either way.
    falling_ = panel_.ladder()->dual || codes_.front().guess_v > codes_.back().guess_v;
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
      std::ranges::fill(volts_, 0);
      if (pin >= 0) volts_[pin] = 1;
      panel_.source.references = references();
      const std::vector<Volts> positive = gamma_levels(panel_, chips::Polarity::positive);
      const std::vector<Volts> negative = gamma_levels(panel_, chips::Polarity::negative);
      const auto note = [pin](Linear& linear, double value) {
        if (pin < 0)
          linear.constant = value;
        else
          linear.slopes.push_back(value - linear.constant);
      };
      for (std::size_t code = 0; code < positive.size(); ++code) {
        note(amplitude_[code], (positive[code] - negative[code] + panel_.vcom.swing_v) / 2);
        note(centre_[code], (positive[code] + negative[code]) / 2);
      }
    }
  }

  /// One Gauss-Newton step, solved by projected Gauss-Seidel so that order and range hold.
  void improve(bool by_lightness) {
    const std::size_t count = pins_.size();
    std::vector<Vector> normal(count, Vector(count));
    Vector right(count);
    const auto add = [&](const Linear& linear, double gain, double error) {
      const double wanted = linear.at(volts_) - linear.constant;
      for (std::size_t i = 0; i < count; ++i) {
        right[i] += gain * linear.slopes[i] * (gain * wanted - error);
        for (std::size_t j = 0; j < count; ++j)
          normal[i][j] += gain * gain * linear.slopes[i] * linear.slopes[j];
      }
    };
    for (std::size_t code = 0; code < codes_.size(); ++code) {
      const Code& c = codes_[code];
      const Volts amplitude = amplitude_[code].at(volts_);
      const double weight = code + 1 == codes_.size() ? kWhiteWeight : 1;
      const double guess_weight = by_lightness ? kGuessWeight : kDcWeight;
      if (by_lightness)
        add(amplitude_[code], weight * curve_.slope(amplitude),
            weight * (curve_.at(amplitude) + c.correction - c.target));
      add(amplitude_[code], guess_weight, guess_weight * (amplitude - c.guess_v));
      // Damping, for where the curve bends.
      add(amplitude_[code], 2, 0);
      if (panel_.ladder()->dual)
        add(centre_[code], kDcWeight, kDcWeight * (centre_[code].at(volts_) - c.centre_v));
    }

    std::vector<Range> ranges;
    ranges.reserve(pins_.size());
    for (const std::string& pin : pins_) ranges.push_back(usable_range(panel_, pin));
    for (int sweep = 0; sweep < 2000; ++sweep) {
      for (std::size_t i = 0; i < count; ++i) {
        Range range = ranges[i];
        if (const std::size_t above = falling_ ? i - 1 : i + 1; above < count)
          range.max = std::min(range.max, volts_[above] - kLeastGapV);
        if (const std::size_t below = falling_ ? i + 1 : i - 1; below < count)
          range.min = std::max(range.min, volts_[below] + kLeastGapV);
        const double excess = std::inner_product(volts_.begin(), volts_.end(), normal[i].begin(), -right[i]);
        volts_[i] =
            std::max(std::min(volts_[i] - excess / std::max(normal[i][i], 1e-9), range.max), range.min);
      }
    }
  }

  Panel panel_;
  std::vector<std::string> pins_;
  Vector volts_;
  /// By code: half the step from one polarity to the other across the crystal, and their mean.
  std::vector<Linear> amplitude_;
  std::vector<Linear> centre_;
  StaticCurve curve_;
  std::vector<Code> codes_;
  bool falling_ = true;
};

}  // namespace

GammaTuning tune_gamma(Simulator& simulator, const Progress& progress) {
  constexpr int kRounds = 3;
  constexpr double kStages = kRounds + 2;
  GammaTuning tuning{simulator.panel(), {}, {}};
  if (tuning.panel.passive())
    throw Error("{}: a passive matrix has no gamma references; its greys come from frame-rate modulation",
                tuning.panel.name);
  tuning.before = measure_gamma(simulator, part_of(progress, 0, 1 / kStages));

  Panel trial = tuning.panel;
  trial.vcom.offset_mv = 0;
  trial.timing.dither = false;
  trial.sticking.time_lapse = 1;
  ReferenceFit fit(GlassModel(trial, simulator.model().get()));
  for (int round = 1; round <= kRounds; ++round) {
    trial.source.references = fit.solve();
    simulator.set_panel(trial);
    fit.correct(measure_gamma(simulator, part_of(progress, round / kStages, (round + 1) / kStages)));
  }
  tuning.panel.source.references = fit.solve();
  simulator.set_panel(tuning.panel);
  tuning.after = measure_gamma(simulator, part_of(progress, 1 - 1 / kStages, 1));
  return tuning;
}

}  // namespace panelscope
