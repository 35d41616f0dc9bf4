#include "engine/analysis/fit/response_fit.hpp"

#include <cmath>

namespace panelscope {
namespace {

/// The crystal's own times go as viscosity times gap squared. A new gap keeps the retardation, and the field
/// that turns an IPS cell.
Panel slowed(Panel panel, double factor) {
  CellSpec& cell = panel.cell;
  const auto [viscosity, gap] = response_constants(panel);
  const double wanted_mpas = cell.gamma1_mpas * factor;
  cell.gamma1_mpas =
      std::clamp(rounded_constant(wanted_mpas), viscosity.plausible.min, viscosity.plausible.max);
  if (viscosity.plausible.contains(wanted_mpas)) return panel;
  const double gap_um = std::clamp(rounded_constant(cell.gap_um * std::sqrt(wanted_mpas / cell.gamma1_mpas)),
                                   gap.plausible.min, gap.plausible.max);
  const double thicker = gap_um / std::exchange(cell.gap_um, gap_um);
  cell.n_e = std::round(1e4 * (cell.n_o + (cell.n_e - cell.n_o) / thicker)) / 1e4;
  if (cell.field == FieldDirection::in_plane)
    cell.electrode_spacing_um = std::clamp(rounded_constant(cell.electrode_spacing_um * thicker), 1.0, 30.0);
  return panel;
}

}  // namespace

Measurement::Figure rise_plus_fall(Simulator& simulator) {
  const std::vector<Measurement::Figure> figures =
      response_figures(measure_response(simulator, {}, {0, 255}));
  const Measurement::Figure rise = figure_of(figures, "rise_ms");
  const Measurement::Figure fall = figure_of(figures, "fall_ms");
  if (!rise.value || !fall.value) return rise.value ? fall : rise;
  return {"response_ms", "rise plus fall", *rise.value + *fall.value, "ms"};
}

// Estimates, from the fastest mixtures to those of slow STNs. No mixture has a birefringence above 0.2.
std::array<FreeConstant, 2> response_constants(const Panel& panel) {
  const CellSpec& cell = panel.cell;
  const bool passive = traits_of(panel).matrix == Matrix::passive;
  const Range gap_um{
      std::max(passive ? 4.0 : 2.5, rounded_constant((cell.n_e - cell.n_o) * cell.gap_um / 0.2)),
      passive ? 8.0 : 6.0};
  return {{{"cell.gamma1_mpas", range_around({45, passive ? 600.0 : 350.0}, cell.gamma1_mpas)},
           {"cell.gap_um", range_around(gap_um, cell.gap_um)}}};
}

// The time rises with the factor, but not in proportion: a TFT pixel is refilled only once a frame. So the
// search is by secants on the logarithms.
void fit_response(Simulator& simulator, double wanted_ms, const Progress& progress) {
  constexpr int kMostTrials = 8;
  constexpr double kNearEnough = 0.015;
  const Panel start = simulator.panel();
  Panel best = start;
  double least = HUGE_VAL;
  double place = 0;
  double last_place = 0;
  double last_off = 0;
  for (int trial = 0; trial < kMostTrials && least > kNearEnough; ++trial) {
    const Panel panel = trial == 0 ? start : slowed(start, std::exp(place));
    if (trial > 0 && panel == simulator.panel()) break;
    simulator.set_panel(panel);
    const std::optional<double> ms = rise_plus_fall(simulator).value;
    if (!ms) break;
    const double off = std::log(*ms / wanted_ms);
    if (std::abs(off) < least) {
      least = std::abs(off);
      best = panel;
    }
    const double slope = trial == 0 ? 0.9 : std::clamp((off - last_off) / (place - last_place), 0.3, 5.0);
    last_off = off;
    last_place = std::exchange(place, place - off / slope);
    progress(1 - std::pow(0.5, trial + 1));
  }
  simulator.set_panel(best);
}

}  // namespace panelscope
