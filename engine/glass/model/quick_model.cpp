#include "engine/glass/model/quick_model.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

/// The coupling to columns that alternate within a frame, and so pull the pixel towards their mean.
double alternating_pf(const Panel& panel) {
  const Inversion scheme = panel.timing.inversion;
  if (scheme != Inversion::line && scheme != Inversion::dot && scheme != Inversion::two_line) return 0;
  return 1e-3 *
         (panel.pixel.own_column_ff + (scheme == Inversion::line ? 1 : -1) * panel.pixel.next_column_ff);
}

}  // namespace

Volts QuickModel::passive_rms_v(const chips::BiasLadder& bias, double level) const {
  const int lines = schedule_of(glass_.panel).frame_lines;
  // A set bit darkens a mono STN.
  const double set_share = glass_.panel.color() ? level / 255 : 1 - level / 255;
  return std::sqrt(std::lerp(std::pow(multiplexed_rms_v(bias, lines, false), 2),
                             std::pow(multiplexed_rms_v(bias, lines, true), 2), set_share));
}

double QuickModel::passive_contrast(const chips::BiasLadder& bias) const {
  const double white = luminance(passive_rms_v(bias, 255));
  return white < 0.5 * luminance(glass_.panel.optics.white_v) ? 0 : white / luminance(passive_rms_v(bias, 0));
}

chips::BiasLadder QuickModel::best_bias(double ratio) const {
  const double v0_per_rms = 1 / passive_rms_v({1, ratio}, 128);
  chips::BiasLadder best{v0_per_rms, ratio};
  double most = 0;
  for (int step = 0; step <= 1200; ++step) {
    const chips::BiasLadder bias{0.5 * std::pow(20, step / 1200.0) * v0_per_rms, ratio};
    if (const double contrast = passive_contrast(bias); contrast > most) {
      most = contrast;
      best = bias;
    }
  }
  return best;
}

Volts QuickModel::kickback_v(Volts rms_v) const {
  return glass_.panel.pixel.gate_drain_pf * glass_.tft->gate_swing_v() / pixel_pf(rms_v);
}

Volts QuickModel::balanced_vcom_v(Volts positive_v, Volts negative_v) const {
  return (positive_v + negative_v) / 2 -
         kickback_v(std::abs(amplitude_v(glass_.panel, positive_v, negative_v)));
}

// Kickback depends on the crystal's capacitance, and that on the voltage, so this iterates.
Volts QuickModel::held_rms_v(Volts positive_v, Volts negative_v) const {
  const Panel& panel = glass_.panel;
  Volts rms_v = 0;
  for (int round = 0; round < 4; ++round) {
    const Volts dc_v = (positive_v + negative_v) / 2 - kickback_v(rms_v) - panel.vcom_v();
    rms_v = (1 - alternating_pf(panel) / pixel_pf(rms_v)) *
            std::hypot(amplitude_v(panel, positive_v, negative_v), dc_v);
  }
  return rms_v;
}

GammaCurve QuickModel::gamma_curve() const {
  const Panel& panel = glass_.panel;
  GammaCurve curve{
      gamma_levels(panel, chips::Polarity::positive), gamma_levels(panel, chips::Polarity::negative), {}, {}};
  const std::size_t codes = curve.positive_v.size();
  if (codes == 0) return curve;
  for (std::size_t code = 0; code < codes; ++code) {
    curve.luminance.push_back(luminance(held_rms_v(curve.positive_v[code], curve.negative_v[code])));
    curve.target.push_back(panel.target_luminance(code / (codes - 1.0)));
  }
  const double white = std::max(curve.luminance.back(), 1e-9);
  for (double& value : curve.luminance) value /= white;
  return curve;
}

LightnessCurve::LightnessCurve(const QuickModel& model, Volts highest_v) : step_v_(highest_v / kSteps) {
  for (int i = 0; i <= kSteps; ++i) table_.push_back(lightness(model.luminance(i * step_v_)));
}

double LightnessCurve::at(Volts volts) const {
  const double place = std::clamp(std::abs(volts) / step_v_, 0.0, kSteps - 1e-6);
  const int below = static_cast<int>(place);
  return std::lerp(table_[below], table_[below + 1], place - below);
}

Range LightnessCurve::range() const { return {std::ranges::min(table_), std::ranges::max(table_)}; }

Volts LightnessCurve::volts_for(double wanted) const {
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

}  // namespace panelscope
