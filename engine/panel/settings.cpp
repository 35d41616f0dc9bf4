// The table of panel settings: key, field, help, unit and range.
#include "engine/panel/setting.hpp"

namespace panelscope {
namespace {

using chips::Family;

class Table {
 public:
  void add(std::string key, Setting::Field field, std::string_view help, std::string_view unit = {},
           Range range = {}) {
    settings_.push_back({std::move(key), std::move(field), help, unit, range});
  }

  void word(std::string key, Setting::Field field, std::string_view help, std::vector<std::string> choices) {
    add(std::move(key), std::move(field), help);
    settings_.back().choices = std::move(choices);
  }

  /// `offered` narrows what is listed; a name outside it gets its message from find_conflict.
  template <class Enum>
  void pick(std::string key, Enum& value, std::string_view help, const std::vector<std::string>& names,
            const std::vector<std::string>& offered = {}) {
    static_assert(sizeof(Enum) == 1);
    word(std::move(key), Setting::Enum{reinterpret_cast<std::uint8_t*>(&value), names}, help,
         offered.empty() ? names : offered);
  }

  std::vector<Setting> take() { return std::move(settings_); }

 private:
  std::vector<Setting> settings_;
};

std::vector<std::string> parts_of(Family family) {
  std::vector<std::string> names;
  for (const chips::Part& part : chips::all_parts()) {
    if (part.family == family) names.emplace_back(part.name);
  }
  return names;
}

std::vector<std::string> none_or(std::vector<std::string> names) {
  names.insert(names.begin(), "none");
  return names;
}

bool has_rev2(const Panel& p) { return p.source.chip->straps.contains("REV2"); }
bool swings_vcom(const Panel& p) { return !p.passive() && !p.source.chip->alternates_columns(); }

void add_glass(Table& t, Panel& p) {
  t.add("description", &p.description, "One line for lists");
  t.add("temperature_c", &p.temperature_c, "Temperature of glass and chips", "C", {-40, 110});
  t.add("glass.columns", &p.glass.columns, "Pixels in a row", "", {8, 4096});
  t.add("glass.rows", &p.glass.rows, "Rows of pixels", "", {8, 2304});
  t.add("glass.pixel_aspect", &p.glass.pixel_aspect, "Width of a pixel over its height", "", {1, 3});
  t.pick("glass.filter", p.optics.filter, "Arrangement of the colour filters", {"stripe", "delta", "none"});
  if (p.passive()) t.add("glass.dual_scan", &p.glass.dual_scan, "Scan the upper and lower halves at once");
}

void add_source(Table& t, Panel& p) {
  Panel::Source& s = p.source;
  t.word("source.chip", &s.chip, "The column driver", parts_of(p.family()));
  t.add("source.count", &s.count, "Column drivers in the chain (in each half of a dual scan)", "", {1, 128});
  t.add("source.logic_v", &s.logic_v, "Logic supply of all drivers; it selects the AC table", "V", {1, 7});
  if (!p.passive()) {
    t.add("source.supply_v", &s.supply_v, "Analog supply, VLS or AVDD", "V",
          {1, p.source.chip->alternates_columns() ? 20.0 : 8.0});
    t.add("source.start_delay_clocks", &s.start_delay_clocks, "Clocks from the start pulse to the first data",
          "", {0, 8});
    t.add("source.deviation", &s.deviation, "Spread of the outputs, as a share of the datasheet's bound", "",
          {0, 5});
    t.add("source.seed", &s.seed, "Picks the fixed error of each output", "", {0, 1e6});
  }
  if (has_rev2(p))
    t.add("source.alternate_rev2", &s.alternate_rev2,
          "Flip REV2 on every second chip when a chip has an odd number of outputs");
  for (const auto& strap : s.chip->straps) {
    t.word("source.pins." + strap.first, Setting::Strap{&s, strap.first}, "Strap of every column driver",
           {"H", "L"});
  }
  if (const chips::Ladder* ladder = p.ladder()) {
    for (const std::string& pin : ladder->pins()) {
      t.add("source.references." + pin, Setting::Reference{&s.references, pin}, "Gamma reference", "V",
            {0, 20});
    }
  }
}

void add_rows(Table& t, Panel& p) {
  Panel::Gate& g = p.gate;
  t.word("gate.chip", &g.chip, "The row driver", parts_of(p.passive() ? Family::common : Family::gate));
  t.add("gate.count", &g.count, "Row drivers in all", "", {1, 32});
  t.pick("gate.direction", g.direction, "Direction of the scan", {"down", "up"});
  if (p.passive()) return;
  t.add("gate.precharge", &g.precharge, "Two-pulse scan: turn each row on two lines early as well");
  t.add("gate.high_v", &g.high_v, "Gate voltage of a selected row", "V", {5, 45});
  t.add("gate.low_v", &g.low_v, "Gate voltage of the other rows", "V", {-25, 0});
}

void add_timing(Table& t, Panel& p) {
  Panel::Timing& m = p.timing;
  std::vector<std::string> schemes;
  for (const Inversion scheme : p.inversions()) schemes.emplace_back(kInversionNames[scheme]);
  t.add("timing.refresh_hz", &m.refresh_hz, "Frames a second", "Hz", {10, 480});
  t.pick("timing.inversion", m.inversion, "Where and when the polarity alternates", kInversionNames.all(),
         schemes);
  t.add("timing.dither", &m.dither, "Dither between levels when the panel has fewer than 256");
  if (p.passive()) {
    t.add("timing.inversion_lines", &m.inversion_lines, "Lines between changes of FR under n-line inversion",
          "", {1, 255});
    t.add("timing.gray_levels", &m.gray_levels, "Greys made by frame-rate modulation; 2 for none", "",
          {2, 32});
  } else {
    t.add("timing.gate_lead_us", &m.gate_lead_us, "How long before new data a gate turns off", "us", {0, 20});
  }
  if (swings_vcom(p) && p.family() == Family::digital_source) {
    t.pick("timing.polarity_by", m.polarity_by,
           "Make the negative polarity by mirroring the references or by inverting data with POL",
           {"references", "data"});
  }
  if (p.family() == Family::analog_source) {
    t.add("timing.video_bandwidth_mhz", &m.video_bandwidth_mhz, "Bandwidth of the video stage", "MHz",
          {0.1, 100});
  }
  t.add("timing.blank_clocks", &m.blank_clocks, "Clocks in a line beyond the data", "", {8, 4096});
  t.add("timing.blank_lines", &m.blank_lines, "Lines in a frame beyond the rows", "", {0, 1024});
  t.add("timing.correct_direction", &m.correct_direction,
        "Reorder the picture to undo a left shift or an upward scan");
}

void add_passive_matrix(Table& t, Panel& p) {
  t.add("bias.v0_v", &p.bias.v0_v, "The top of the bias ladder: the contrast control", "V", {0, 50});
  t.add("bias.ratio", &p.bias.ratio, "V0 over one bias step; best at sqrt(rows) + 1", "", {4, 50});
  t.add("pixel.area_um2", &p.pixel.area_um2, "Area of one subpixel", "um2", {100, 1e6});
  t.add("electrodes.ito_ohm_per_square", &p.electrodes.ito_ohm_per_square,
        "Sheet resistance of rows and columns", "ohm", {0, 200});
  t.add("electrodes.driver_kohm", &p.electrodes.driver_kohm, "Output resistance of the drivers", "kohm",
        {0, 20});
}

void add_active_matrix(Table& t, Panel& p) {
  t.add("vcom.level_v", &p.vcom.level_v, "Calibrated mean level of the common electrode", "V", {-10, 15});
  t.add("vcom.offset_mv", &p.vcom.offset_mv, "Departure from the calibrated level", "mV", {-2000, 2000});
  if (swings_vcom(p))
    t.add("vcom.swing_v", &p.vcom.swing_v, "Peak-to-peak swing, against the polarity", "V", {0, 12});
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

  t.add("sticking.strength", &p.sticking.strength, "Share of a lasting DC voltage that ions come to cancel",
        "", {0, 1});
  t.add("sticking.time_constant_s", &p.sticking.time_constant_s, "Time that the ions take", "s", {0.1, 1e5});
  t.add("sticking.time_lapse", &p.sticking.time_lapse, "Speeds up the ions, and nothing else", "", {1, 1e5});
}

void add_cell(Table& t, Panel& p) {
  CellSpec& c = p.cell;
  t.add("cell.k11_pn", &c.k11_pn, "Splay elastic constant", "pN", {1, 40});
  t.add("cell.k22_pn", &c.k22_pn, "Twist elastic constant", "pN", {1, 40});
  t.add("cell.k33_pn", &c.k33_pn, "Bend elastic constant", "pN", {1, 40});
  t.add("cell.eps_parallel", &c.eps_parallel, "Permittivity along the director", "", {2, 60});
  t.add("cell.eps_perpendicular", &c.eps_perpendicular, "Permittivity across the director", "", {2, 30});
  t.add("cell.n_e", &c.n_e, "Extraordinary index at 550 nm", "", {1.3, 2.1});
  t.add("cell.n_o", &c.n_o, "Ordinary index at 550 nm", "", {1.3, 1.8});
  t.add("cell.gamma1_mpas", &c.gamma1_mpas, "Rotational viscosity", "mPa s", {10, 2000});
  t.add("cell.clearing_point_c", &c.clearing_point_c, "Where the nematic order ends", "C", {35, 200});
  t.add("cell.activation_energy_ev", &c.activation_energy_ev, "Of the viscosity", "eV", {0, 1});
  t.add("cell.gap_um", &c.gap_um, "Thickness of the crystal", "um", {1, 20});
  t.add("cell.twist_deg", &c.twist_deg, "Twist from one wall to the other", "deg", {0, 270});
  t.add("cell.pretilt_deg", &c.pretilt_deg, "Tilt at the walls", "deg", {0, 30});
  t.add("cell.gap_over_pitch", &c.gap_over_pitch, "Gap over the natural chiral pitch", "", {0, 1});
  t.add("cell.alignment_nm", &c.alignment_nm, "Thickness of each alignment layer", "nm", {0, 500});
  t.add("cell.alignment_eps", &c.alignment_eps, "Permittivity of the alignment layers", "", {1, 20});
  t.add("cell.polarizer_deg", &c.polarizer_deg, "From the entrance director, with the twist", "deg",
        {-360, 360});
  t.add("cell.analyzer_deg", &c.analyzer_deg, "From the entrance director, with the twist", "deg",
        {-360, 360});
  t.add("cell.compensator_nm", &c.compensator_nm, "Retardation of a film twisted the other way; 0 for none",
        "nm", {0, 2000});
  t.add("optics.polarizer_contrast", &p.optics.polarizer_contrast, "Parallel over crossed polarizers", "",
        {2, 1e5});
  t.add("optics.white_v", &p.optics.white_v, "Rms voltage at which the cell shows nominal white", "V",
        {0, 10});
  if (p.passive())
    t.add("optics.backlight_k", &p.optics.backlight_k,
          "Colour temperature of the light behind a panel without filters", "K", {2000, 12000});
  t.add("optics.view_horizontal_deg", &p.optics.view_horizontal_deg, "Viewing angle, from the right", "deg",
        {-80, 80});
  t.add("optics.view_vertical_deg", &p.optics.view_vertical_deg, "Viewing angle, from above", "deg",
        {-80, 80});
  t.pick("target.curve", p.target.curve, "The curve that the greys should follow", {"power", "srgb"});
  t.add("target.gamma", &p.target.gamma, "Exponent of the power curve", "", {1, 3.5});
}

void add_faults(Table& t, Panel& p) {
  Panel::Faults& f = p.faults;
  t.add("faults.broken_source_link", &f.broken_source_link,
        "Cut the cascade right of this column driver; 0 for none", "", {0, 127});
  t.add("faults.broken_gate_link", &f.broken_gate_link, "Cut the cascade below this row driver; 0 for none",
        "", {0, 31});
  t.add("faults.wrong_direction_chip", &f.wrong_direction_chip,
        "Strap this column driver the other way; 0 for none", "", {0, 128});
  if (p.family() != Family::analog_source) {
    t.word("faults.stuck_bit", &f.stuck_bit, "A data line that is stuck", none_or(p.data_pins()));
    t.add("faults.stuck_high", &f.stuck_high, "Whether that line is stuck high or low");
  }
  if (p.family() == Family::digital_source) {
    t.word("faults.open_reference", &f.open_reference, "A reference pin that is not connected",
           none_or(p.ladder()->pins()));
    t.word("faults.shorted_reference", &f.shorted_reference,
           "A reference pin that is shorted to the next tap", none_or(p.ladder()->pins()));
  }
  if (has_rev2(p)) t.add("faults.missing_rev2", &f.missing_rev2, "Leave REV2 open on every chip");
  t.add("faults.dead_gate_output", &f.dead_gate_output, "This row is never selected; 0 for none", "",
        {0, 2304});
  t.add("faults.dead_source_output", &f.dead_source_output, "This subpixel column is not driven; 0 for none",
        "", {0, 12288});
  if (p.passive()) return;
  t.add("faults.offset_chip", &f.offset_chip,
        "All outputs of this column driver are off by offset_mv; 0 for none", "", {0, 128});
  t.add("faults.offset_mv", &f.offset_mv, "The offset of that chip", "mV", {-1000, 1000});
}

}  // namespace

std::vector<Setting> settings_of(Panel& panel) {
  Table table;
  add_glass(table, panel);
  add_source(table, panel);
  add_rows(table, panel);
  add_timing(table, panel);
  if (panel.passive()) {
    add_passive_matrix(table, panel);
  } else {
    add_active_matrix(table, panel);
  }
  add_cell(table, panel);
  add_faults(table, panel);
  return table.take();
}

}  // namespace panelscope
