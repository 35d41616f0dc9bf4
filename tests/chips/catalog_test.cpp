// The parts' figures against their datasheets and the maker's line-up table.
#include <gtest/gtest.h>

#include <cmath>

#include "tests/chips/bench.hpp"

namespace panelscope::chips::bench {
namespace {

struct Headline {
  std::string_view name;
  std::string_view family;
  bool inferred;
  int outputs;
  int bits;
  bool dot_inversion;
  Volts max_drive_v;
  double max_clock_hz;
  Range logic_v;
};

constexpr std::array<Headline, 16> kHeadlines{{
    {"LH168A", "digital source", false, 384, 6, false, 5.5, 55e6, {2.7, 3.6}},
    {"LH168B", "digital source", false, 324, 6, true, 13, 55e6, {2.7, 3.6}},
    {"LH168G", "digital source", false, 324, 6, true, 13, 55e6, {2.7, 3.6}},
    {"LH168R", "digital source", false, 384, 8, true, 13, 65e6, {2.5, 3.6}},
    {"LH1685", "digital source", true, 309, 6, false, 5.5, 55e6, {3.0, 5.5}},
    {"LH1689", "digital source", true, 240, 6, false, 5.5, 55e6, {3.0, 5.5}},
    {"LH168D", "digital source", true, 384, 6, true, 13, 65e6, {2.7, 3.6}},
    {"LH168J", "digital source", true, 384, 6, true, 13, 65e6, {2.7, 3.6}},
    {"LH168E", "digital source", true, 384, 8, true, 13, 65e6, {2.7, 3.6}},
    {"ASTLC5202A", "analog source", false, 480, 0, false, 5.5, 10e6, {2.5, 5.5}},
    {"LH1684", "analog source", true, 240, 0, false, 5.5, 10e6, {4.5, 5.5}},
    {"LH1687", "analog source", true, 240, 0, false, 5.5, 12.5e6, {3.0, 5.5}},
    {"LH1549", "segment", false, 160, 0, false, 42, 20e6, {2.5, 5.5}},
    {"LH1691", "gate", true, 240, 0, false, 33, 100e3, {3.0, 5.5}},
    {"LH1692", "gate", true, 300, 0, false, 42, 100e3, {3.0, 5.5}},
    {"LH1694", "gate", true, 256, 0, false, 42, 100e3, {2.7, 3.6}},
}};

double max_clock_hz_at(std::string_view name, Volts logic_v) {
  const Limits& limits = part_named(name).limits;
  return limits.grades.at(limits.grade_at(logic_v)).max_clock_hz;
}

TEST(Catalog, PartsHaveTheirPrintedHeadlineFigures) {
  for (const Headline& sheet : kHeadlines) {
    SCOPED_TRACE(sheet.name);
    const Part& part = part_named(sheet.name);
    EXPECT_EQ(family_name(part.family), sheet.family);
    EXPECT_EQ(part.inferred, sheet.inferred);
    EXPECT_EQ(part.outputs, sheet.outputs);
    EXPECT_EQ(part.ladder == nullptr ? 0 : part.ladder->bits, sheet.bits);
    EXPECT_EQ(part.alternates_columns(), sheet.dot_inversion);
    EXPECT_EQ(part.limits.drive_v.max, sheet.max_drive_v);
    EXPECT_EQ(max_clock_hz_at(sheet.name, sheet.logic_v.max), sheet.max_clock_hz);
    EXPECT_EQ(part.limits.logic_v.min, sheet.logic_v.min);
    EXPECT_EQ(part.limits.logic_v.max, sheet.logic_v.max);
  }
}

TEST(Catalog, Lh1530IsInferredAndIsTheOnlyPartWithoutPrintedFigures) {
  EXPECT_TRUE(part_named("LH1530").inferred);
  EXPECT_EQ(family_name(part_named("LH1530").family), "common");
  EXPECT_EQ(all_parts().size(), kHeadlines.size() + 1);
}

TEST(Catalog, SourceDriversHaveTheirPrintedAnalogLimits) {
  struct Sheet {
    std::string_view name;
    Volts min_drive_v, rail_margin_v, deviation_v, reference_margin_v;
    std::optional<double> load_pf;
    bool strict_order;
  };
  for (const Sheet& sheet :
       {Sheet{"LH168A", 3, 0.1, 0.02, 0, 70, false}, Sheet{"LH168B", 8, 0.2, 0.02, 0.1, 150, true},
        Sheet{"LH168R", 8, 0.2, 0.01, 0.2, 200, false},
        Sheet{"ASTLC5202A", 3, 0.2, 0.02, 0, std::nullopt, false}}) {
    SCOPED_TRACE(sheet.name);
    const Part& part = part_named(sheet.name);
    EXPECT_EQ(part.limits.drive_v.min, sheet.min_drive_v);
    EXPECT_EQ(part.amplifier.rail_margin_v, sheet.rail_margin_v);
    EXPECT_EQ(part.amplifier.deviation_v, sheet.deviation_v);
    EXPECT_EQ(part.limits.reference_margin_v, sheet.reference_margin_v);
    EXPECT_EQ(part.limits.load_pf, sheet.load_pf);
    EXPECT_EQ(part.limits.strict_reference_order, sheet.strict_order);
    EXPECT_EQ(part.limits.temperature_c.value().min, -20);
    EXPECT_EQ(part.limits.temperature_c.value().max, 75);
  }
}

TEST(Catalog, Lh1549NeedsTenVoltsAndWorksTo85Celsius) {
  const Limits& limits = part_named("LH1549").limits;
  EXPECT_EQ(limits.drive_v.min, 10);
  EXPECT_EQ(limits.temperature_c.value().min, -20);
  EXPECT_EQ(limits.temperature_c.value().max, 85);
}

TEST(Catalog, TheLogicSupplyChoosesTheAcTable) {
  EXPECT_EQ(max_clock_hz_at("LH168R", 2.6), 40e6);
  EXPECT_EQ(max_clock_hz_at("LH168R", 2.7), 65e6);
  EXPECT_EQ(max_clock_hz_at("LH1549", 2.9), 12e6);
  EXPECT_EQ(max_clock_hz_at("LH1549", 3.0), 15e6);
  EXPECT_EQ(max_clock_hz_at("LH1549", 4.4), 15e6);
  EXPECT_EQ(max_clock_hz_at("LH1549", 4.5), 20e6);
}

TEST(Catalog, ASupplyOutsideAllAcTablesTakesTheNearest) {
  EXPECT_EQ(max_clock_hz_at("LH1549", 1.8), 12e6);
  EXPECT_EQ(max_clock_hz_at("LH1549", 6), 20e6);
}

TEST(Catalog, TheAnalogClockPeriodEndsAt2000Nanoseconds) {
  EXPECT_DOUBLE_EQ(part_named("ASTLC5202A").limits.ac_at(5).at(1).value, 2000);
}

TEST(Catalog, OutputsSettleInThePrintedTimes) {
  const auto settled = [](std::string_view name, double time_us) {
    return 1 - std::exp(-time_us / part_named(name).amplifier.settling_tau_us);
  };
  EXPECT_NEAR(settled("ASTLC5202A", 12), 0.96, 1e-4);
  for (const char* name : {"LH168A", "LH168B", "LH168R"}) EXPECT_NEAR(settled(name, 3), 0.9, 1e-4) << name;
}

TEST(Catalog, Lh1685Has309Or300Outputs) {
  EXPECT_EQ(part_named("LH1685").active_outputs({}), 309);
  EXPECT_EQ(part_named("LH1685").active_outputs({{"MODE", true}}), 300);
}

TEST(Catalog, PinsWithAPullDownAreLowWhenLeftOpen) {
  EXPECT_FALSE(part_named("LH168B").straps.at("REV2"));
  for (const char* pin : {"CHNSL", "EDGSL", "MOD"}) EXPECT_FALSE(part_named("ASTLC5202A").straps.at(pin));
}

TEST(Catalog, AStrapThatAPartLacksReadsLow) {
  EXPECT_FALSE(part_named("LH168R").strap({{"REV2", true}}, "REV2"));
}

TEST(Catalog, NamesAreFoundInAnyCaseButOnlyWhole) {
  EXPECT_EQ(part_named("lh168r").name, "LH168R");
  EXPECT_EQ(find_part("LH168"), nullptr);
  EXPECT_EQ(find_part(""), nullptr);
}

TEST(Catalog, OutputsHaveTheirPrintedNames) {
  EXPECT_EQ(part_named("LH168B").output_name(0), "XO1");
  EXPECT_EQ(part_named("LH168B").output_name(323), "ZO108");
  EXPECT_EQ(part_named("ASTLC5202A").output_name(1), "QB1");
  EXPECT_EQ(part_named("ASTLC5202A").output_name(479), "QC160");
  EXPECT_EQ(part_named("LH1549").output_name(159), "Y160");
}

}  // namespace
}  // namespace panelscope::chips::bench
