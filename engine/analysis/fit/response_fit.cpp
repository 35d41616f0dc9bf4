#include "engine/analysis/fit/response_fit.hpp"

#include <cmath>

#include "engine/analysis/tuners/tuning.hpp"
#include "engine/glass/model/quick_model.hpp"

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

struct Nearest {
  Panel panel;
  /// The logarithm of its time over the wanted one.
  double off = HUGE_VAL;
};

/// The time rises with the factor, but not in proportion, so the search is by secants on the logarithms.
Nearest search_crystal(Simulator& simulator, double wanted_ms) {
  constexpr int kMostTrials = 8;
  constexpr double kNearEnough = 0.015;
  const Panel start = simulator.panel();
  Nearest best{start};
  double place = 0;
  double last_place = 0;
  double last_off = 0;
  for (int trial = 0; trial < kMostTrials && std::abs(best.off) > kNearEnough; ++trial) {
    const Panel panel = trial == 0 ? start : slowed(start, std::exp(place));
    if (trial > 0 && panel == simulator.panel()) break;
    simulator.set_panel(panel);
    const std::optional<double> ms = rise_plus_fall(simulator).value;
    if (!ms) break;
    const double off = std::log(*ms / wanted_ms);
    if (std::abs(off) < std::abs(best.off)) best = {panel, off};
    const double slope = trial == 0 ? 0.9 : std::clamp((off - last_off) / (place - last_place), 0.3, 5.0);
    last_off = off;
    last_place = std::exchange(place, place - off / slope);
  }
  return best;
}

/// `effort` is 1 or 2. A pixel with more storage gets a larger TFT, so that it charges and kicks as before.
Panel with_quicker_pixels(const GlassModel& model, int effort, bool keep_references) {
  Panel panel = model.panel;
  const bool lowers_white = !keep_references && !QuickModel(model).normally_black();
  const Volts white_v = effort == 1 ? 1.0 : 0.7;
  if (lowers_white && (panel.target.white_v == 0 || panel.target.white_v > white_v))
    panel.target.white_v = white_v;
  Panel::Pixel& pixel = panel.pixel;
  const double storage_pf = std::min(5.0, (lowers_white ? 1 : 2) * effort * model.crystal_pf(1));
  if (storage_pf <= pixel.storage_pf || (lowers_white && effort == 1)) return panel;
  const double larger = 1 + (storage_pf - pixel.storage_pf) / model.pixel_pf(0.5);
  pixel.storage_pf = rounded_constant(storage_pf);
  pixel.gate_drain_pf = std::min(0.2, rounded_constant(larger * pixel.gate_drain_pf));
  pixel.on_resistance_mohm = std::max(0.1, rounded_constant(pixel.on_resistance_mohm / larger));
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

void fit_response(Simulator& simulator, double wanted_ms, bool keep_references, const Progress& progress) {
  constexpr double kGoodEnough = 0.04;
  // Narrow TFT glass with all of the rows is as fast, and quicker to run. Passive rows depend on their
  // length.
  constexpr int kColumns = 96;
  const Panel given = simulator.panel();
  Panel narrow = given;
  if (simulator.model()->tft) narrow.glass.columns = std::min(given.glass.columns, kColumns);
  narrow.source.count = narrow.needed_source_chips();
  narrow.faults = {};
  simulator.set_panel(narrow);
  const std::shared_ptr<const GlassModel> start = simulator.model();
  Nearest best = search_crystal(simulator, wanted_ms);
  const bool too_quick = best.off < 0 && best.panel.cell.gap_um > start->panel.cell.gap_um;
  for (int effort = 1; effort <= 2 && start->tft && !too_quick && std::abs(best.off) > kGoodEnough;
       ++effort) {
    progress(effort / 3.0);
    simulator.set_panel(with_quicker_pixels(*start, effort, keep_references));
    if (!keep_references && !tune_gamma(simulator).reached()) break;
    if (Nearest other = search_crystal(simulator, wanted_ms); std::abs(other.off) < std::abs(best.off))
      best = std::move(other);
  }
  best.panel.glass = given.glass;
  best.panel.source.count = given.source.count;
  best.panel.faults = given.faults;
  simulator.set_panel(best.panel);
}

}  // namespace panelscope
