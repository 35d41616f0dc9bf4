#include "engine/modules/tft/kind.hpp"

#include <algorithm>
#include <random>

#include "engine/modules/tft/references.hpp"

namespace panelscope::tft {

Kind::Kind(chips::Family column_drivers, int sample_bytes, std::string_view sample, bool polarity_in_data)
    : DriverKind({.column_drivers = column_drivers,
                  .row_drivers = chips::Family::gate,
                  .matrix = Matrix::active,
                  .sample_bytes = sample_bytes,
                  .polarity_in_data = polarity_in_data,
                  .column_driver = "source",
                  .row_driver = "gate",
                  .sample = sample,
                  .why_no_tables =
                      sample.empty()
                          ? "analog video passes no digital timing controller, so there are no tables to fill"
                          : ""}) {}

Protocol Kind::gate_protocol() {
  return {.row_clock = {pin::GCK, Edge::rise}, .frame_start = pin::GSP, .polarity = pin::REV};
}

Schedule Kind::schedule(const Panel& panel) const {
  // A gate driver needs one more clock to turn the last row off before the next start pulse.
  return {panel, {.start_clocks = panel.source.start_delay_clocks, .closing_lines = 1}};
}

int Kind::grey_count(const Panel& panel) const { return ladder(panel)->codes(); }

int Kind::cycle_frames(const Panel& panel) const {
  return panel.timing.dither && (ladder(panel)->bits < 8 || panel.color_table.used()) ? 8 : 2;
}

void spread_outputs(const Panel& panel, OutputStage& stage) {
  // The generator's raw output is the same on every platform, which its distributions are not. The
  // sum of two uniform numbers keeps each output within the bound, with most of them near zero.
  std::mt19937 random(panel.source.seed);
  const int per_chip = panel.outputs_per_chip();
  for (int dot = 0; dot < panel.dots(); ++dot) {
    const double spread =
        (static_cast<double>(random()) + static_cast<double>(random())) / std::mt19937::max() - 1;
    stage.outputs[dot].deviation_v =
        spread * panel.source.deviation * panel.source.chip->amplifier.deviation_v;
    if (dot / per_chip + 1 == panel.faults.offset_chip)
      stage.outputs[dot].deviation_v += panel.faults.offset_mv / 1000;
  }
}

OutputStage Kind::output_stage(const Panel& panel) const {
  OutputStage stage = ModuleKind::output_stage(panel);
  spread_outputs(panel, stage);
  return stage;
}

std::vector<Volts> Kind::gamma_levels(const Panel& panel, chips::Polarity polarity) const {
  const chips::Ladder& own = *ladder(panel);
  std::vector<Volts> levels = own.levels(wired_references(panel, own), polarity);
  const bool positive = polarity == chips::Polarity::positive;
  if (panel.inverts_data(positive)) std::ranges::reverse(levels);
  if (!positive && !own.dual && panel.timing.polarity_by == PolarityMethod::references) {
    for (Volts& level : levels) level = panel.source.supply_v - level;
  }
  return levels;
}

DriveVoltages Kind::voltages(const Panel& panel) const {
  DriveVoltages made;
  made.levels = {gamma_levels(panel, chips::Polarity::negative),
                 gamma_levels(panel, chips::Polarity::positive)};
  made.inverts_codes = {panel.inverts_data(false), panel.inverts_data(true)};
  const Volts margin_v = panel.source.chip->amplifier.rail_margin_v;
  made.output_range_v = {margin_v, panel.source.supply_v - margin_v};
  const std::size_t mid_grey = made.levels[0].size() / 2;
  made.middle_v = (made.levels[0][mid_grey] + made.levels[1][mid_grey]) / 2;
  made.vcom_v = panel.vcom_v();
  made.vcom_swing_v = panel.vcom.swing_v;
  return made;
}

}  // namespace panelscope::tft
