#include "engine/modules/limits.hpp"

#include <gmock/gmock.h>

#include <map>
#include <set>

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
      {"av-wide", "timing.refresh_hz=64", "TAHD", "VA", 40e-9},
      {"av-wide", "timing.refresh_hz=76", "TAHD", "VC", 40e-9},
      {"av-wide", "timing.refresh_hz=90", "TASU", "VB", 60e-9},
      {"vga-6bit", "source.references.V1=5", "reference-order", "V1", 5},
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

std::vector<std::string> rules_broken_by(const std::string& panel, const std::vector<std::string>& settings) {
  std::vector<std::string> names;
  for (const Violation& v : check_panel(panel_with(panel, settings))) names.push_back(v.rule + " " + v.pin);
  return names;
}

// The sheets let a board leave out only the intermediate references.
TEST(Limits, AReferenceMayBeOpenOnlyBetweenTheEndsOfItsLadder) {
  const std::map<std::string, std::set<std::string>> ends{{"xga-8bit", {"VH0", "VH256", "VL256", "VL0"}},
                                                          {"xga-6bit", {"VH0", "VH64", "VL64", "VL0"}},
                                                          {"vga-6bit", {"V1", "V10"}}};
  for (const auto& [panel, needed] : ends) {
    for (const std::string& pin : ladder_of(panel_with(panel))->pins()) {
      const std::vector<std::string> expected(needed.count(pin), "reference-open " + pin);
      EXPECT_EQ(rules_broken_by(panel, {"source.references." + pin + "=open"}), expected);
      EXPECT_EQ(rules_broken_by(panel, {"faults.open_reference=" + pin}), expected);
    }
  }
}

TEST(Limits, AWholeLadderLeftOpenIsReported) {
  const auto opened = [](const std::string& panel, const std::string& prefix) {
    std::vector<std::string> settings;
    for (const std::string& pin : ladder_of(panel_with(panel))->pins()) {
      if (pin.starts_with(prefix)) settings.push_back("source.references." + pin + "=open");
    }
    return rules_broken_by(panel, settings);
  };
  EXPECT_THAT(opened("xga-8bit", "VL"), testing::ElementsAre("reference-open VL0", "reference-open VL256"));
  EXPECT_THAT(opened("av-wide", "V"), testing::ElementsAre("VVDDO V0"));
}

TEST(Limits, AShortBreaksTheOrderOnlyWhereReferencesMustDiffer) {
  using testing::ElementsAre;
  const std::string fault = "faults.shorted_reference=";
  EXPECT_THAT(rules_broken_by("xga-6bit", {fault + "VH16"}), ElementsAre("reference-order VH24"));
  EXPECT_THAT(rules_broken_by("xga-6bit", {fault + "VL64"}), ElementsAre("reference-order VL56"));
  EXPECT_THAT(rules_broken_by("xga-6bit",
                              {fault + "VH16", "source.references.VH16=open", "source.references.VH24=open"}),
              ElementsAre("reference-order VH16"));
  EXPECT_THAT(rules_broken_by("xga-8bit", {fault + "VH128"}), ElementsAre());
  EXPECT_THAT(rules_broken_by("vga-6bit", {fault + "V5"}), ElementsAre());
}

TEST(Limits, AWrongVoltageThatAFaultKeepsFromTheChipIsNotHeldAgainstIt) {
  EXPECT_THAT(rules_broken_by("xga-8bit", {"source.references.VH64=1", "faults.open_reference=VH64"}),
              testing::IsEmpty());
}

TEST(Limits, AControllerThatNeverInvertsIsReported) {
  EXPECT_THAT(rules_broken_by("vga-6bit", {"timing.inversion=none"}),
              testing::ElementsAre("polarity-stuck REV"));
  EXPECT_THAT(rules_broken_by("stn-qvga", {"timing.inversion=none"}),
              testing::ElementsAre("polarity-stuck FR"));
}

}  // namespace
}  // namespace panelscope::test
