#include "engine/analysis/meters/cell_meter.hpp"

#include <fmt/core.h>

namespace panelscope {
namespace {

void add_step_times(Measurement& m, const Cell& cell, const cell::VoltageStep& step) {
  // Below this, the change is the solver's rounding.
  constexpr double kLeastChange = 1e-7;
  const std::string name = fmt::format("{:g} to {:g} V", step.from, step.to);
  m.figures = {{"step_ms", name + ", 10 to 90 %", std::nullopt, "ms"},
               {"full_equation_step_ms", "by the full director equation", std::nullopt, "ms"}};
  const auto light_under = [&](Volts volts) { return cell.transmittance(cell.static_state(volts), 550); };
  if (std::abs(light_under(step.to) - light_under(step.from)) < kLeastChange)
    return m.withhold_all(fmt::format("the step from {} does not change the light", name));

  const std::array times{cell::one_state_times(cell, step), cell::full_equation_times(cell, step)};
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (times[i])
      m.figures[i].value = times[i]->ten_to_ninety_ms();
    else
      m.figures[i].withhold(fmt::format("in the step from {}, hysteresis stops the crystal short", name));
  }
  if (!times[0] || !times[1]) return;
  const double full_ms = *m.figures[1].value;
  if (std::abs(*m.figures[0].value - full_ms) > 0.1 * std::max(full_ms, 5.0)) {
    m.notes.push_back(
        fmt::format("in this step the glass departs from the full director equation by over 10 %{}",
                    cell.lags() == nullptr ? "; cell.response = corrected brings it nearer" : ""));
  }
}

}  // namespace

Measurement measure_cell(const Panel& panel, std::optional<cell::VoltageStep> step) {
  const std::shared_ptr<const Cell> cell = GlassModel(panel).cell;
  const bool in_plane = panel.cell.field == FieldDirection::in_plane;
  Measurement m{"The cell at rest", {}, {"curve", {"volts", "mid_tilt_deg", "transmittance_550"}}, {}};
  if (in_plane) m.table.columns.emplace_back("mid_twist_deg");
  for (int place = 0; place <= 120; ++place) {
    const double state = cell->static_state(place / 20.0);
    m.table.rows.push_back({place / 20.0, cell->mid_tilt_deg(state), cell->transmittance(state, 550)});
    if (in_plane) m.table.rows.back().emplace_back(cell->mid_twist_deg(state));
  }
  m.charts = {{"volts", "transmittance at 550 nm", {m.table.series("transmittance_550", Chart::kGreen)}},
              {"volts",
               in_plane ? "mid twist, degrees" : "mid tilt, degrees",
               {m.table.series(in_plane ? "mid_twist_deg" : "mid_tilt_deg", Chart::kBlue)}}};
  if (step) add_step_times(m, *cell, *step);
  return m;
}

}  // namespace panelscope
