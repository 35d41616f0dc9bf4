#include <gtest/gtest.h>

#include "engine/loader/panel_file.hpp"
#include "engine/modules/limits.hpp"

namespace panelscope::test {
namespace {

struct ExpectedModule {
  const char* name;
  int columns, rows;
  ColorFilter filter;
  int source_count;
  const char* source;
  int outputs, outputs_per_clock;
  int gate_count;
  const char* gate;
  Inversion inversion;
};

TEST(BuiltinPanels, AreTheModulesAsSpecified) {
  using enum ColorFilter;
  const std::vector<ExpectedModule> modules{
      {"xga-8bit", 1024, 768, stripe, 8, "LH168R", 384, 6, 3, "LH1694", Inversion::dot},
      {"sxga-8bit", 1280, 1024, stripe, 10, "LH168R", 384, 6, 4, "LH1694", Inversion::dot},
      {"xga-6bit", 1024, 768, stripe, 10, "LH168B", 309, 3, 3, "LH1694", Inversion::dot},
      {"sxga-6bit", 1280, 1024, stripe, 12, "LH168G", 324, 6, 4, "LH1694", Inversion::dot},
      {"vga-6bit", 640, 480, stripe, 5, "LH168A", 384, 6, 2, "LH1691", Inversion::line},
      {"svga-6bit", 800, 600, stripe, 7, "LH168A", 384, 6, 2, "LH1692", Inversion::line},
      {"av-delta", 160, 234, delta, 1, "ASTLC5202A", 480, 3, 1, "LH1691", Inversion::line},
      {"av-wide", 400, 234, stripe, 3, "ASTLC5202A", 402, 3, 1, "LH1691", Inversion::line},
      {"stn-qvga", 320, 240, none, 2, "LH1549", 160, 4, 2, "LH1530", Inversion::n_line},
      {"stn-hvga", 640, 240, none, 4, "LH1549", 160, 4, 2, "LH1530", Inversion::n_line},
      {"cstn-qvga", 320, 240, stripe, 6, "LH1549", 160, 8, 2, "LH1530", Inversion::n_line},
      {"cstn-vga", 640, 480, stripe, 12, "LH1549", 160, 8, 4, "LH1530", Inversion::n_line},
      {"wqvga-tn", 480, 272, stripe, 4, "LH168A", 384, 6, 1, "LH1692", Inversion::line},
      {"wvga-tn", 800, 480, stripe, 7, "LH168R", 384, 6, 2, "LH1691", Inversion::dot},
      {"xga-monitor", 1024, 768, stripe, 8, "LH168R", 384, 6, 3, "LH1694", Inversion::dot},
      {"xga-va", 1024, 768, stripe, 8, "LH168R", 384, 6, 3, "LH1694", Inversion::dot},
      {"xga-ips", 1024, 768, stripe, 8, "LH168R", 384, 6, 3, "LH1694", Inversion::dot},
  };
  EXPECT_EQ(driver_panel_names().size(), modules.size());
  for (const ExpectedModule& m : modules) {
    SCOPED_TRACE(m.name);
    EXPECT_EQ(std::ranges::count(driver_panel_names(), m.name), 1);
    const Panel p = load_panel(m.name);
    EXPECT_EQ(std::tuple(p.glass.columns, p.glass.rows, p.optics.filter),
              std::tuple(m.columns, m.rows, m.filter));
    EXPECT_EQ(std::tuple(p.source.count, p.source.chip->name, p.outputs_per_chip(), p.outputs_per_clock()),
              std::tuple(m.source_count, m.source, m.outputs, m.outputs_per_clock));
    EXPECT_EQ(std::tuple(p.gate.count, p.gate.chip->name), std::tuple(m.gate_count, m.gate));
    EXPECT_EQ(std::tuple(p.timing.inversion, p.timing.refresh_hz), std::tuple(m.inversion, 60));
    EXPECT_EQ(p.glass.dual_scan, p.name == "cstn-vga");
    EXPECT_EQ(p.vcom.swing_v > 0, m.inversion == Inversion::line);
    EXPECT_TRUE(p.shifts_right() && p.gate.direction == ScanDirection::down);
  }
}

TEST(BuiltinPanels, WithAControllerHaveTheirGlassWhereRealModulesDo) {
  // Chip, columns and rows, the host's offsets under the upright MADCTL, and whether it is IPS.
  using Facts = std::tuple<std::string_view, int, int, int, int, bool>;
  const std::map<std::string, Facts> modules{{"st7789-240x320", {"ST7789V", 240, 320, 0, 0, true}},
                                             {"st7789-240x240", {"ST7789V", 240, 240, 0, 0, true}},
                                             {"st7789-135x240", {"ST7789V", 135, 240, 52, 40, true}},
                                             {"st7789-170x320", {"ST7789V", 170, 320, 35, 0, true}},
                                             {"st7789-240x320-tn", {"ST7789V", 240, 320, 0, 0, false}},
                                             {"ili9341-240x320", {"ILI9341", 240, 320, 0, 0, false}},
                                             {"st7735-128x160", {"ST7735S", 128, 160, 0, 0, false}},
                                             {"st7735-128x128", {"ST7735S", 128, 128, 2, 1, false}}};
  EXPECT_EQ(builtin_panel_names().size(), driver_panel_names().size() + modules.size());
  for (const auto& [name, facts] : modules) {
    const Panel p = load_panel(name);
    EXPECT_EQ(Facts(p.source.chip->name, p.glass.columns, p.glass.rows, p.controller.first_column,
                    p.controller.first_row, dark_at_rest(p.cell)),
              facts);
  }
}

TEST(BuiltinPanels, StayWithinTheirChipsLimits) {
  for (const std::string& name : builtin_panel_names()) {
    for (const Violation& violation : check_panel(load_panel(name)))
      ADD_FAILURE() << name << ": " << describe(violation);
  }
}

}  // namespace
}  // namespace panelscope::test
