#include "engine/panel/limits.hpp"

#include <gtest/gtest.h>

#include "tests/support/rig.hpp"

namespace panelscope::test {
namespace {

struct Breach {
  std::string panel;
  std::string setting;
  std::string rule;
  std::string pin;
  double limit;
};

// The limits are the datasheets' recommended operating conditions.
TEST(Limits, EachIsReportedWithItsPinAndValue) {
  const std::vector<Breach> breaches{
      {"xga-8bit", "source.logic_v=5", "VCC", "VCC", 3.6},
      {"xga-8bit", "source.logic_v=2.6", "gate-logic", "LH1694", 2.7},
      {"xga-8bit", "source.supply_v=13.5", "VLS", "VLS", 13},
      {"xga-8bit", "temperature_c=80", "TOPR", "LH168R", 75},
      {"xga-8bit", "temperature_c=-25", "TOPR", "LH168R", -20},
      {"xga-8bit", "source.references.VH0=11.9", "reference-range", "VH0", 11.8},
      {"xga-8bit", "source.references.VL0=0.1", "reference-range", "VL0", 0.2},
      {"xga-8bit", "source.references.VH256=5.9", "reference-range", "VH256", 6},
      {"xga-8bit", "electrodes.column_pf=250", "CL", "outputs", 200e-12},
      {"xga-8bit", "gate.high_v=40", "gate-swing", "LH1694", 42},
      {"xga-8bit", "timing.refresh_hz=125", "fCK", "CK", 65e6},
      {"xga-8bit", "timing.refresh_hz=125", "fGCK", "GCK", 100e3},
      {"sxga-8bit", "source.logic_v=2.6", "fCK", "CK", 40e6},
      {"xga-6bit", "timing.refresh_hz=75", "fCK", "CK", 55e6},
      {"vga-6bit", "source.supply_v=6", "VLS", "VLS", 5.5},
      {"vga-6bit", "electrodes.column_pf=80", "CL", "outputs", 70e-12},
      {"av-wide", "source.supply_v=6", "AVDD", "AVDD", 5.5},
      {"av-wide", "source.references.V0=4.9", "VVDDO", "V0", 4.6},
      {"av-wide", "timing.refresh_hz=90", "TCPH", "CPH1", 100e-9},
      {"stn-qvga", "source.logic_v=6", "VDD", "VDD", 5.5},
      {"stn-qvga", "bias.v0_v=45", "V0", "V0", 42},
      {"stn-qvga", "bias.ratio=4", "bias-order", "V2", 4},
      {"cstn-vga", "timing.refresh_hz=300", "tWCK", "XCK", 1 / 15e6},
  };
  for (const Breach& breach : breaches) {
    SCOPED_TRACE(breach.panel + " " + breach.setting);
    const std::vector<Violation> found = check_panel(panel_with(breach.panel, {breach.setting}));
    const auto match = std::ranges::find_if(
        found, [&](const Violation& v) { return v.rule == breach.rule && v.pin == breach.pin; });
    ASSERT_NE(match, found.end());
    EXPECT_NEAR(match->limit / breach.limit, 1, 0.02);
  }
}

TEST(Limits, ValueAtItsLimitPasses) {
  EXPECT_TRUE(
      check_panel(panel_with("xga-8bit", {"source.references.VH0=11.8", "temperature_c=75"})).empty());
}

TEST(Limits, ReferencesOutOfOrderNameBothPins) {
  const auto found =
      check_panel(panel_with("xga-8bit", {"source.references.VH0=11", "source.references.VH32=11.5"}));
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(describe(found[0]), "reference-order on VH32: it must lie below VH0: 11.5 V, limit 11 V");
}

TEST(Limits, EqualReferencesPassOnlyWhereTheDatasheetAllows) {
  const std::string top = "source.references.VH0=11.5";
  EXPECT_EQ(check_panel(panel_with("xga-8bit", {top, "source.references.VH32=11.5"})).size(), 0);
  EXPECT_EQ(check_panel(panel_with("xga-6bit", {top, "source.references.VH8=11.5"})).size(), 1);
}

}  // namespace
}  // namespace panelscope::test
