#include "engine/panel/settings.hpp"

#include <algorithm>
#include <stdexcept>

#include "chips/controllers/parts.hpp"

namespace panelscope {
namespace {

std::vector<std::string> parts_of(chips::Family family) {
  std::vector<std::string> names;
  for (const chips::Part* part : chips::nameable_parts()) {
    if (part->family == family) names.emplace_back(part->name);
  }
  return names;
}

void add_glass(SettingTable& t, Panel& p) {
  t.add("description", &p.description, "One line for lists");
  t.add("temperature_c", &p.temperature_c, "Temperature of glass and chips", "C", {-40, 110});
  t.add("glass.columns", &p.glass.columns, "Pixels in a row", "", {8, 4096});
  t.add("glass.rows", &p.glass.rows, "Rows of pixels", "", {8, 2304});
  t.add("glass.pixel_aspect", &p.glass.pixel_aspect, "Width of a pixel over its height", "", {0.5, 3});
  t.pick("glass.filter", p.optics.filter, "Arrangement of the colour filters",
         {"stripe", "delta", "none", "bgr"});
}

void add_source(SettingTable& t, Panel& p) {
  Panel::Source& s = p.source;
  t.word("source.chip", &s.chip, "The column driver", parts_of(s.chip->family));
  t.add("source.count", &s.count, "Column drivers in the chain (in each half of a dual scan)", "", {1, 128});
  t.add("source.logic_v", &s.logic_v, "Logic supply of all drivers; it selects the AC table", "V", {1, 7});
  for (const auto& strap : s.chip->straps) {
    t.word("source.pins." + strap.first, Setting::Strap{&s, strap.first}, "Strap of every column driver",
           {"H", "L"});
  }
}

void add_rows(SettingTable& t, Panel& p, chips::Family row_drivers) {
  Panel::Gate& g = p.gate;
  t.word("gate.chip", &g.chip, "The row driver", parts_of(row_drivers));
  t.add("gate.count", &g.count, "Row drivers in all", "", {1, 32});
  t.pick("gate.direction", g.direction, "Direction of the scan", {"down", "up"});
}

void add_timing(SettingTable& t, Panel& p, const std::vector<Inversion>& inversions) {
  Panel::Timing& m = p.timing;
  std::vector<std::string> schemes;
  schemes.reserve(inversions.size());
  for (const Inversion scheme : inversions) schemes.emplace_back(kInversionNames[scheme]);
  t.add("timing.refresh_hz", &m.refresh_hz, "Frames a second", "Hz", {10, 480});
  t.pick("timing.inversion", m.inversion, "Where and when the polarity alternates", kInversionNames.all(),
         schemes);
  t.add("timing.dither", &m.dither, "Dither between the drivers' codes, where levels are finer than those");
  t.add("timing.blank_clocks", &m.blank_clocks, "Clocks in a line beyond the data", "", {8, 4096});
  t.add("timing.blank_lines", &m.blank_lines, "Lines in a frame beyond the rows", "", {0, 1024});
  t.add("timing.correct_direction", &m.correct_direction,
        "Reorder the picture to undo a left shift or an upward scan");
}

void add_cell(SettingTable& t, Panel& p) {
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
  t.add("cell.pretilt_deg", &c.pretilt_deg, "Tilt at the walls: up to 30, or for VA from 60", "deg", {0, 90});
  t.add("cell.gap_over_pitch", &c.gap_over_pitch, "Gap over the natural chiral pitch", "", {0, 1});
  t.add("cell.alignment_nm", &c.alignment_nm, "Thickness of each alignment layer", "nm", {0, 500});
  t.add("cell.alignment_eps", &c.alignment_eps, "Permittivity of the alignment layers", "", {1, 20});
  t.add("cell.polarizer_deg", &c.polarizer_deg, "From the entrance director, with the twist", "deg",
        {-360, 360});
  t.add("cell.analyzer_deg", &c.analyzer_deg, "From the entrance director, with the twist", "deg",
        {-360, 360});
  t.add("cell.compensator_nm", &c.compensator_nm, "Retardation of a film twisted the other way; 0 for none",
        "nm", {0, 2000});
  t.pick("cell.field", c.field, "Across the gap (TN, STN, VA), or between strips on one glass (IPS)",
         {"across", "in-plane"});
  t.add("cell.electrode_spacing_um", &c.electrode_spacing_um, "In-plane: the space between the strips", "um",
        {1, 30});
  t.add("cell.rubbing_deg", &c.rubbing_deg, "In-plane: from the strips' length to the director", "deg",
        {0, 90});
  t.add("cell.field_share", &c.field_share, "In-plane: the crystal's field over volts per space", "",
        {0.1, 2});
  t.pick("cell.response", c.response, "Whether steps are timed to match the full director equation",
         {"one-state", "corrected"});
}

void add_optics(SettingTable& t, Panel& p) {
  t.add("optics.polarizer_contrast", &p.optics.polarizer_contrast, "Parallel over crossed polarizers", "",
        {2, 1e5});
  t.add("optics.white_v", &p.optics.white_v, "Rms voltage at which the cell shows nominal white", "V",
        {0, 10});
  t.add("optics.view_horizontal_deg", &p.optics.view_horizontal_deg, "Viewing angle, from the right", "deg",
        {-80, 80});
  t.add("optics.view_vertical_deg", &p.optics.view_vertical_deg, "Viewing angle, from above", "deg",
        {-80, 80});
  OpticsSpec& o = p.optics;
  t.add("optics.mount_deg", &o.mount_deg, "Turn of cell, films and polarizers on the glass", "deg",
        {-360, 360});
  t.add("optics.domains", &o.domains, "Parts of a subpixel that turn different ways: 1, 2 or 4", "", {1, 4});
  t.add("optics.wall_share", &o.wall_share, "Share of a subpixel that stays at rest", "", {0, 0.6});
  t.add("optics.blue_leak", &o.blue_leak, "Leak of crossed polarizers at 450 nm over that in the red", "",
        {0.5, 20});
  t.pick("optics.color", o.color,
         "Balanced to sRGB's white and clipped to its gamut, or as the spectra give it",
         {"balanced", "absolute"});

  Films& f = o.films;
  t.add("films.c_plate_nm", &f.c_plate_nm, "Retardation along the normal; negative for VA", "nm",
        {-1000, 1000});
  t.add("films.a_plate_nm", &f.a_plate_nm, "Retardation along the analyzer's axis", "nm", {0, 1000});
  t.add("films.wide_view_nm", &f.wide_view_nm, "Of the layer of discs on each side of a TN cell", "nm",
        {0, 500});
  t.add("films.wide_view_base_nm", &f.wide_view_base_nm, "Of the negative C-plate that carries each", "nm",
        {0, 500});
  t.add("films.wide_view_inner_deg", &f.wide_view_inner_deg, "Tilt of the discs next to the cell", "deg",
        {0, 90});
  t.add("films.wide_view_outer_deg", &f.wide_view_outer_deg, "Tilt of the discs next to the base", "deg",
        {0, 90});
}

void add_spectra(SettingTable& t, Panel& p) {
  Backlight& b = p.optics.backlight;
  t.add("backlight.blue_nm", &b.blue_nm, "Peak of the LED", "nm", {425, 480});
  t.add("backlight.blue_width_nm", &b.blue_width_nm, "Its width at half height", "nm", {15, 80});
  t.add("backlight.green_nm", &b.green_nm, "Peak of the green or yellow phosphor", "nm", {500, 590});
  t.add("backlight.green_width_nm", &b.green_width_nm, "Its width at half height", "nm", {15, 160});
  t.add("backlight.green_height", &b.green_height, "Its peak over the LED's", "", {0.05, 5});
  t.add("backlight.red_nm", &b.red_nm, "Peak of the red phosphor", "nm", {590, 670});
  t.add("backlight.red_width_nm", &b.red_width_nm, "Its width at half height", "nm", {15, 160});
  t.add("backlight.red_height", &b.red_height, "Its peak over the LED's", "", {0, 5});

  Dyes& d = p.optics.dyes;
  t.add("filters.blue_edge_nm", &d.blue_edge_nm, "Where the blue filter ends", "nm", {460, 560});
  t.add("filters.green_low_edge_nm", &d.green_low_edge_nm, "Where the green filter begins", "nm", {440, 530});
  t.add("filters.green_high_edge_nm", &d.green_high_edge_nm, "Where it ends", "nm", {550, 640});
  t.add("filters.red_edge_nm", &d.red_edge_nm, "Where the red filter begins", "nm", {550, 630});
  t.add("filters.softness_nm", &d.softness_nm, "Beyond an edge, the distance in which light falls by 1/e",
        "nm", {3, 30});
  t.add("filters.floor", &d.floor, "What a filter passes far from its band, over its peak", "", {0, 0.3});
  t.add("filters.red_peak", &d.red_peak, "What the red filter passes in its band", "", {0.1, 1});
  t.add("filters.green_peak", &d.green_peak, "What the green filter passes in its band", "", {0.1, 1});
  t.add("filters.blue_peak", &d.blue_peak, "What the blue filter passes in its band", "", {0.1, 1});
}

void add_target(SettingTable& t, Panel& p) {
  t.pick("target.curve", p.target.curve, "The curve that the greys should follow", {"power", "srgb"});
  t.add("target.gamma", &p.target.gamma, "Exponent of the power curve", "", {1, 3.5});
}

void add_faults(SettingTable& t, Panel& p) {
  Panel::Faults& f = p.faults;
  t.add("faults.broken_source_link", &f.broken_source_link,
        "Cut the cascade right of this column driver; 0 for none", "", {0, 127});
  t.add("faults.broken_gate_link", &f.broken_gate_link, "Cut the cascade below this row driver; 0 for none",
        "", {0, 31});
  t.add("faults.wrong_direction_chip", &f.wrong_direction_chip,
        "Strap this column driver the other way; 0 for none", "", {0, 128});
  t.add("faults.dead_gate_output", &f.dead_gate_output, "This row is never selected; 0 for none", "",
        {0, 2304});
  t.add("faults.dead_source_output", &f.dead_source_output, "This subpixel column is not driven; 0 for none",
        "", {0, 12288});
}

}  // namespace

SettingTable::SettingTable(Panel& panel, chips::Family row_drivers,
                           const std::vector<Inversion>& inversions) {
  add_glass(*this, panel);
  add_source(*this, panel);
  add_rows(*this, panel, row_drivers);
  add_timing(*this, panel, inversions);
  add_cell(*this, panel);
  add_optics(*this, panel);
  add_spectra(*this, panel);
  add_target(*this, panel);
  add_faults(*this, panel);
}

std::size_t SettingTable::index_of(std::string_view key) const {
  const Setting* found = find_setting(settings_, key);
  if (found == nullptr) throw std::logic_error("there is no setting " + std::string(key));
  return found - settings_.data();
}

void SettingTable::drop(std::initializer_list<std::string_view> starts) {
  for (const std::string_view start : starts)
    std::erase_if(settings_, [&](const Setting& setting) { return setting.key.starts_with(start); });
  go_to_end();
}

void SettingTable::add(std::string key, Setting::Field field, std::string_view help, std::string_view unit,
                       Range range) {
  settings_.insert(settings_.begin() + place_++, {std::move(key), std::move(field), help, unit, range});
}

void SettingTable::word(std::string key, Setting::Field field, std::string_view help,
                        std::vector<std::string> choices) {
  add(std::move(key), std::move(field), help);
  settings_[place_ - 1].choices = std::move(choices);
}

void SettingTable::word_or_none(std::string key, std::string& value, std::string_view help,
                                std::vector<std::string> names) {
  names.insert(names.begin(), "none");
  word(std::move(key), &value, help, std::move(names));
}

void SettingTable::add_sticking(Panel::Sticking& sticking) {
  add("sticking.strength", &sticking.strength, "Share of a lasting DC voltage that ions come to cancel", "",
      {0, 1});
  add("sticking.time_constant_s", &sticking.time_constant_s, "Time that the ions take", "s", {0.1, 1e5});
  add("sticking.time_lapse", &sticking.time_lapse, "Speeds up the ions, and nothing else", "", {1, 1e5});
}

void SettingTable::add_stuck_bit(Panel::Faults& faults, std::vector<std::string> data_pins) {
  go_after("faults.wrong_direction_chip");
  word_or_none("faults.stuck_bit", faults.stuck_bit, "A data line that is stuck", std::move(data_pins));
  add("faults.stuck_high", &faults.stuck_high, "Whether that line is stuck high or low");
}

}  // namespace panelscope
