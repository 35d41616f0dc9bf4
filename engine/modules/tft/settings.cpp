// The settings of TFT modules.

#include <fmt/format.h>

#include "engine/modules/tft/kind.hpp"

namespace panelscope::tft {

void add_output_spread(SettingTable& t, Panel& p) {
  t.add("source.deviation", &p.source.deviation, "Spread of the outputs, as a share of the datasheet's bound",
        "", {0, 5});
  t.add("source.seed", &p.source.seed, "Picks the fixed error of each output", "", {0, 1e6});
}

void add_glass_circuit(SettingTable& t, Panel& p) {
  t.add("vcom.coupling", &p.vcom.coupling, "Share of the columns' mean step that pulls Vcom along", "",
        {0, 1});
  t.add("vcom.recovery_us", &p.vcom.recovery_us, "Time constant of Vcom's return", "us", {0.1, 50});

  Panel::Pixel& x = p.pixel;
  t.add("pixel.area_um2", &x.area_um2, "Area of one subpixel's electrode", "um2", {100, 1e6});
  t.add("pixel.storage_pf", &x.storage_pf, "Storage capacitor, Cst", "pF", {0.01, 5});
  t.add("pixel.gate_drain_pf", &x.gate_drain_pf, "Gate to pixel, Cgd: the cause of kickback", "pF", {0, 0.2});
  t.add("pixel.own_column_ff", &x.own_column_ff, "Coupling to the pixel's own column", "fF", {0, 50});
  t.add("pixel.next_column_ff", &x.next_column_ff, "Coupling to the column on its right", "fF", {0, 50});
  t.add("pixel.on_resistance_mohm", &x.on_resistance_mohm, "Of the TFT, with its gate 12 V past switching",
        "Mohm", {0.1, 100});
  t.add("pixel.off_resistance_tohm", &x.off_resistance_tohm, "Of the TFT when off", "Tohm", {0.05, 1000});
  t.add("pixel.crystal_resistance_tohm", &x.crystal_resistance_tohm, "Across the liquid crystal", "Tohm",
        {0.01, 1000});
  t.add("pixel.threshold_v", &x.threshold_v, "Gate voltage above Vcom at which the TFT switches", "V",
        {0, 10});

  Panel::Electrodes& e = p.electrodes;
  t.add("electrodes.column_kohm", &e.column_kohm, "Resistance of a column line, end to end", "kohm",
        {0, 500});
  t.add("electrodes.column_pf", &e.column_pf, "Capacitance of a column line: the driver's load", "pF",
        {0, 1000});
  t.add("electrodes.row_kohm", &e.row_kohm, "Resistance of a gate line, end to end", "kohm", {0, 100});
  t.add("electrodes.row_pf", &e.row_pf, "Capacitance of a gate line", "pF", {0, 2000});

  t.add_sticking(p.sticking);

  t.go_after("target.gamma");
  t.add("target.white_v", &p.target.white_v,
        "What `tune gamma` gives white on normally white glass; 0 for where the light levels off", "V",
        {0, 5});
}

void Kind::add_settings(SettingTable& t, Panel& p) const {
  Panel::Source& s = p.source;
  t.go_after("source.logic_v");
  t.add("source.supply_v", &s.supply_v, "Analog supply, VLS or AVDD", "V",
        {1, p.source.chip->alternates_columns() ? 20.0 : 8.0});
  t.add("source.start_delay_clocks", &s.start_delay_clocks, "Clocks from the start pulse to the first data",
        "", {0, 8});
  add_output_spread(t, p);

  t.go_before("gate.chip");
  for (const std::string& pin : ladder(p)->pins())
    t.add("source.references." + pin, Setting::Reference{&s.references, pin}, "Gamma reference", "V",
          {0, 20});

  Panel::Gate& g = p.gate;
  t.go_after("gate.direction");
  t.add("gate.precharge", &g.precharge, "Two-pulse scan: turn each row on two lines early as well");
  t.add("gate.high_v", &g.high_v, "Gate voltage of a selected row", "V", {5, 45});
  t.add("gate.low_v", &g.low_v, "Gate voltage of the other rows", "V", {-25, 0});

  t.go_after("timing.dither");
  t.add("timing.gate_lead_us", &p.timing.gate_lead_us, "How long before new data a gate turns off", "us",
        {0, 20});

  t.go_after("timing.correct_direction");
  t.add("vcom.level_v", &p.vcom.level_v, "Calibrated mean level of the common electrode", "V", {-10, 15});
  t.add("vcom.offset_mv", &p.vcom.offset_mv, "Departure from the calibrated level", "mV", {-2000, 2000});
  if (!p.source.chip->alternates_columns())
    t.add("vcom.swing_v", &p.vcom.swing_v, "Peak-to-peak swing, against the polarity", "V", {0, 12});
  add_glass_circuit(t, p);

  Panel::Faults& f = p.faults;
  t.go_after("faults.dead_source_output");
  t.add("faults.offset_chip", &f.offset_chip,
        "All outputs of this column driver are off by offset_mv; 0 for none", "", {0, 128});
  t.add("faults.offset_mv", &f.offset_mv, "The offset of that chip", "mV", {-1000, 1000});
}

std::vector<Inversion> Kind::inversions(const Panel& panel) const {
  using enum Inversion;
  if (panel.source.chip->alternates_columns()) return {dot, two_line, column};
  return {line, frame, none};
}

std::string_view Kind::why_no_filter(ColorFilter filter) const {
  return filter == ColorFilter::none ? "a TFT panel needs a stripe, bgr or delta filter"
                                     : ModuleKind::why_no_filter(filter);
}

std::optional<Conflict> Kind::voltage_conflict(const Panel& p) const {
  const Volts switching_v = p.vcom.level_v + p.pixel.threshold_v;
  if (!Range{p.gate.low_v + 1, p.gate.high_v - 1}.contains(switching_v)) {
    return Conflict{{"gate.high_v", "gate.low_v", "pixel.threshold_v", "vcom.level_v"},
                    fmt::format("the TFTs switch at {:.2f} V, so gate.high_v and gate.low_v must lie at "
                                "least 1 V on either side of that",
                                switching_v)};
  }
  return std::nullopt;
}

}  // namespace panelscope::tft
