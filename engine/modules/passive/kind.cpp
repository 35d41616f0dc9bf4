#include "engine/modules/passive/kind.hpp"

namespace panelscope::passive {

const ModuleKind& kind() {
  static const Kind only;
  return only;
}

Kind::Kind()
    : DriverKind(
          {.column_drivers = chips::Family::segment,
           .row_drivers = chips::Family::common,
           .matrix = Matrix::passive,
           .frame_rate_greys = true,
           .column_driver = "segment",
           .row_driver = "common",
           .sample = "Bit",
           .why_no_vcom =
               "a passive matrix has no Vcom; its contrast control is bias.v0_v, which `tune contrast` sets",
           .why_no_references =
               "a passive matrix has no gamma references; its greys come from frame-rate modulation",
           .why_no_tables = "the controller of a passive matrix has no tables; it has too few greys for them",
           .why_slow = "an STN barely shows a picture that lasts a frame"}) {}

std::string_view Kind::example_panel(const chips::Part& /*part*/) const { return "stn-qvga"; }

void Kind::add_settings(SettingTable& t, Panel& p) const {
  t.go_after("glass.filter");
  t.add("glass.dual_scan", &p.glass.dual_scan, "Scan the upper and lower halves at once");

  t.go_after("timing.dither");
  t.add("timing.inversion_lines", &p.timing.inversion_lines,
        "Lines between changes of FR under n-line inversion", "", {1, 255});
  t.add("timing.gray_levels", &p.timing.gray_levels, "Greys made by frame-rate modulation; 2 for none", "",
        {2, 32});

  t.go_after("timing.correct_direction");
  t.add("bias.v0_v", &p.bias.v0_v, "The top of the bias ladder: the contrast control", "V", {0, 50});
  t.add("bias.ratio", &p.bias.ratio, "V0 over one bias step; best at sqrt(rows) + 1", "", {4, 50});
  t.add("pixel.area_um2", &p.pixel.area_um2, "Area of one subpixel", "um2", {100, 1e6});
  t.add("electrodes.ito_ohm_per_square", &p.electrodes.ito_ohm_per_square,
        "Sheet resistance of rows and columns", "ohm", {0, 200});
  t.add("electrodes.driver_kohm", &p.electrodes.driver_kohm, "Output resistance of the drivers", "kohm",
        {0, 20});
  t.add_sticking(p.sticking);

  t.go_after("optics.white_v");
  t.add("optics.backlight_k", &p.optics.backlight_k,
        "Colour temperature of the light behind a panel without filters", "K", {2000, 12000});

  t.add_stuck_bit(p.faults, data_pins(p));
}

std::vector<Inversion> Kind::inversions(const Panel& /*panel*/) const {
  using enum Inversion;
  return {n_line, line, frame, none};
}

}  // namespace panelscope::passive
