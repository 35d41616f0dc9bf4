#include "engine/glass/model/model.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/color.hpp"
#include "engine/base/error.hpp"
#include "engine/glass/model/quick_model.hpp"

namespace panelscope {
namespace {

/// The gate drivers' outline gives no output delay. This one is estimated.
constexpr double kGateDriverTauUs = 0.1;
/// `pixel.on_resistance_mohm` holds at this overdrive; a TFT's conductance is in proportion to it.
constexpr Volts kRatedOverdriveV = 12;
/// Stands for no delay at all, so that no formula divides by zero.
constexpr double kShortestTauUs = 1e-6;

/// A passive electrode is loaded by the crystal of its pixels, taken half way between off and on.
Electrode ito_electrode(const Panel& panel, double load_pf, double squares) {
  const Panel::Electrodes& e = panel.electrodes;
  return {std::max(e.driver_kohm * load_pf * 1e-3, kShortestTauUs),
          e.ito_ohm_per_square * squares * load_pf * 1e-6};
}

/// The rms voltages that still pictures put across the crystal, without losses.
Range drive_range_v(const Panel& panel) {
  if (traits_of(panel).matrix == Matrix::passive) {
    const chips::BiasLadder bias{panel.bias.v0_v, panel.bias.ratio};
    const int lines = schedule_of(panel).frame_lines;
    return {multiplexed_rms_v(bias, lines, false), multiplexed_rms_v(bias, lines, true)};
  }
  const std::vector<Volts> negative = gamma_levels(panel, chips::Polarity::negative);
  const std::vector<Volts> positive = gamma_levels(panel, chips::Polarity::positive);
  std::vector<Volts> amplitudes(positive.size());
  std::ranges::transform(positive, negative, amplitudes.begin(),
                         [&](Volts high, Volts low) { return std::abs(amplitude_v(panel, high, low)); });
  return {std::ranges::min(amplitudes), std::ranges::max(amplitudes)};
}

/// Empty unless V0 is on, and another would at least double the contrast.
std::string bias_misfit(const GlassModel& model) {
  const Panel& panel = model.panel;
  const QuickModel quick(model);
  const chips::BiasLadder best = quick.best_bias(panel.bias.ratio);
  const chips::BiasLadder own{panel.bias.v0_v, panel.bias.ratio};
  if (own.v0 == 0 || 2 * quick.passive_contrast(own) >= quick.passive_contrast(best)) return {};
  return fmt::format(
      "{}: V0 does not fit its {} at {:g} C: bias.v0_v is {:g} V, and the contrast is best near {:.1f} V; "
      "`panelscope tune contrast` sets V0 and the bias ratio",
      panel.name, counted(panel.scanned_rows(), "row"), panel.temperature_c, own.v0, best.v0);
}

}  // namespace

GlassModel::GlassModel(const Panel& settings, const GlassModel* earlier)
    : panel(settings),
      outputs(kind_of(panel).output_stage(panel)),
      voltages(std::make_shared<const DriveVoltages>(kind_of(panel).voltages(panel))) {
  const bool same_cell = earlier != nullptr && earlier->panel.cell == panel.cell &&
                         earlier->panel.temperature_c == panel.temperature_c;
  try {
    cell = same_cell ? earlier->cell : std::make_shared<Cell>(panel.cell, panel.temperature_c);
    const Range drive_v = drive_range_v(panel);
    light = same_cell && earlier->panel.optics == panel.optics && earlier->light->suits(drive_v)
                ? earlier->light
                : std::make_shared<LightTable>(*cell, panel.optics, drive_v);
  } catch (const Error& cause) {
    throw Error("{}: {}", panel.name, cause.what());
  }

  if (light->dark_at_white_v()) {
    notes.push_back(
        fmt::format("{}: at {:g} C the cell is dark at optics.white_v = {:g} V, so nominal white is its "
                    "brightest state instead",
                    panel.name, panel.temperature_c, panel.optics.white_v));
  }

  if (traits_of(panel).matrix == Matrix::passive) {
    const double dot_pf = crystal_pf(0.5);
    const double dot_height_over_width = (panel.color() ? 3.0 : 1.0) / panel.glass.pixel_aspect;
    column =
        ito_electrode(panel, dot_pf * panel.scanned_rows(), panel.scanned_rows() * dot_height_over_width);
    row = ito_electrode(panel, dot_pf * panel.dots(), panel.dots() / dot_height_over_width);
    if (std::string misfit = bias_misfit(*this); !misfit.empty()) notes.push_back(std::move(misfit));
    return;
  }
  const Panel::Electrodes& e = panel.electrodes;
  column = {panel.source.chip->amplifier.settling_tau_us, e.column_kohm * e.column_pf * 1e-3};
  row = {kGateDriverTauUs, e.row_kohm * e.row_pf * 1e-3};
  tft = tft_under(*voltages);
}

Transistor GlassModel::tft_under(const DriveVoltages& drive) const {
  const Range gate_v = drive.gate_v.value_or(Range{panel.gate.low_v, panel.gate.high_v});
  // Registers may put the common electrode anywhere, but the TFTs must still switch between the rails.
  const Volts switching_v =
      drive.gate_v ? std::clamp(drive.vcom_v + panel.pixel.threshold_v, gate_v.min + 1, gate_v.max - 1)
                   : panel.vcom.level_v + panel.pixel.threshold_v;
  const Volts above_v = gate_v.max - switching_v;
  return {above_v, switching_v - gate_v.min, above_v / kRatedOverdriveV / panel.pixel.on_resistance_mohm};
}

double GlassModel::column_tau_us(int y) const {
  // The lower half of a dual scan is driven from the bottom edge.
  return column.tau_us(y < panel.scanned_rows() ? y : panel.glass.rows - 1 - y, panel.scanned_rows());
}

double GlassModel::pixel_pf(double state) const {
  const Panel::Pixel& p = panel.pixel;
  return crystal_pf(state) + p.storage_pf + p.gate_drain_pf + (p.own_column_ff + p.next_column_ff) * 1e-3;
}

double GlassModel::relaxation_s() const {
  constexpr double kHalfWay = 0.5;
  return kHalfWay / std::abs(cell->rate(kHalfWay, 0));
}

double GlassModel::luminance_at(double state) const {
  double sum = 0;
  for (int color = 0; color < (panel.color() ? 3 : 1); ++color) sum += luminance(light->light(color, state));
  return sum;
}

int GlassModel::settle_frames() const {
  // The slowest of a few steps from rest, until what is left of it is a quarter of an 8-bit step.
  constexpr int kSubsteps = 32;
  const double step_s = 1 / (panel.timing.refresh_hz * kSubsteps);
  int frames = 4;
  for (int level = 1; level < 16; ++level) {
    const double target = level / 20.0;
    const Volts volts = cell->holding_volts(target);
    const double shown = srgb_from_linear(luminance_at(cell->static_state(volts)));
    double state = 0;
    int steps = 0;
    for (; steps < kMostSettleFrames * kSubsteps && state < target &&
           std::abs(srgb_from_linear(luminance_at(state)) - shown) > 1e-3;
         ++steps) {
      state += step_s * cell->rate(state, volts * volts);
    }
    frames = std::max(frames, steps / kSubsteps);
  }
  // A pixel that holds charge loses voltage as its crystal turns, which slows it further.
  return std::min(kMostSettleFrames, (frames * (tft ? 3 : 2) + 3) / 4 * 2);
}

}  // namespace panelscope
