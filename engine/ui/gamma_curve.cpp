#include "engine/ui/gamma_curve.hpp"

#include <cmath>

namespace panelscope::ui {
namespace {

/// The coupling to columns that alternate within a frame, and so pull the pixel towards their mean.
double alternating_pf(const Panel& panel) {
  const Inversion scheme = panel.timing.inversion;
  if (scheme != Inversion::line && scheme != Inversion::dot && scheme != Inversion::two_line) return 0;
  return 1e-3 *
         (panel.pixel.own_column_ff + (scheme == Inversion::line ? 1 : -1) * panel.pixel.next_column_ff);
}

/// Kickback depends on the crystal's capacitance, and that on the voltage, so this iterates.
double resting_state(const GlassModel& model, Volts positive_v, Volts negative_v) {
  const Panel& panel = model.panel;
  const Volts half_swing_v = model.outputs.vcom_swing_v / 2;
  double state = 0;
  for (int round = 0; round < 4; ++round) {
    const Volts kickback_v = panel.pixel.gate_drain_pf * model.tft.gate_swing_v() / model.pixel_pf(state);
    const Volts middle_v = panel.vcom_v() + kickback_v;
    const double kept = 1 - alternating_pf(panel) / model.pixel_pf(state);
    state = model.cell->static_state(
        kept * std::hypot(positive_v + half_swing_v - middle_v, negative_v - half_swing_v - middle_v) /
        std::sqrt(2));
  }
  return state;
}

}  // namespace

GammaCurve gamma_curve(const GlassModel& model) {
  if (model.panel.passive()) return {};
  GammaCurve curve;
  curve.positive_v = gamma_levels(model.panel, chips::Polarity::positive);
  curve.negative_v = gamma_levels(model.panel, chips::Polarity::negative);
  const std::size_t codes = curve.positive_v.size();
  for (std::size_t code = 0; code < codes; ++code) {
    curve.luminance.push_back(
        model.luminance_at(resting_state(model, curve.positive_v[code], curve.negative_v[code])));
    curve.target.push_back(model.panel.target_luminance(code / (codes - 1.0)));
  }
  const double white = std::max(curve.luminance.back(), 1e-9);
  for (double& value : curve.luminance) value /= white;
  return curve;
}

}  // namespace panelscope::ui
