// Supplies, video and logic inputs in volts. The limits are typed from the datasheets.
#include <numbers>
#include <random>

#include "tests/check/recording.hpp"

namespace panelscope::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

/// The supplies come on in the right order before the scan starts.
Recording with_supplies(Recording trace, double vdd_v, double vlcd_v) {
  for (const char* supply : {"VDD", "VLCD"}) trace.set(supply, 0, 0);
  trace.set("VDD", 0.1, vdd_v);
  trace.set("VLCD", 0.2, vlcd_v);
  return trace;
}

Recording stn_without_dispoff(int frames = 4) {
  Recording stn("stn-qvga", frames);
  stn.drop("DISPOFF");
  return stn;
}

void expect_volts(const check::Report& report, const std::string& name, double measured, double limit) {
  const Violation found = entry(report, name);
  EXPECT_NEAR(found.measured, measured, 1e-3) << name;
  EXPECT_NEAR(found.limit, limit, 1e-9) << name;
  EXPECT_EQ(found.unit, "V") << name;
}

TEST(Supplies, VoltagesThatAreNotHeldAgainstAnythingAreNamed) {
  const Recording trace("xga-8bit", 1);
  const auto open_rules = [](const Recording& one) { return names_of(one.check().not_judged); };
  Recording fitting = with_supplies(trace, 3.3, 12);
  EXPECT_THAT(open_rules(fitting),
              testing::Not(Contains(testing::AnyOf("other-voltages ", "reference-range "))));
  EXPECT_THAT(open_rules(with_supplies(trace, 3.3, 8.5)), Contains("reference-range "));
  EXPECT_THAT(with_supplies(stn_without_dispoff(), 3.3, 30).check().notes, Contains(HasSubstr("bias.v0_v")));
  fitting.set("vcc_3v3", 0, 7);
  EXPECT_THAT(fitting.check().not_judged,
              Contains(testing::Field(&check::Unjudged::reason, HasSubstr("vcc_3v3"))));
}

TEST(Supplies, EachPartHasItsOwnRangesAndAbsoluteRatings) {
  struct Sheet {
    std::string panel, logic, drive;
    Range logic_v, drive_v;
    double most_logic_v, most_drive_v;
  };
  for (const Sheet& sheet : {Sheet{"vga-6bit", "VCC", "VLS", {2.7, 3.6}, {3, 5.5}, 7, 7},
                             Sheet{"sxga-6bit", "VCC", "VLS", {2.7, 3.6}, {8, 13}, 7, 15},
                             Sheet{"xga-8bit", "VCC", "VLS", {2.5, 3.6}, {8, 13}, 6, 14},
                             Sheet{"av-wide", "VDD", "AVDD", {2.5, 5.5}, {3, 5.5}, 7, 7},
                             Sheet{"stn-qvga", "VDD", "V0", {2.5, 5.5}, {10, 42}, 7, 45}}) {
    SCOPED_TRACE(sheet.panel);
    Recording trace(sheet.panel, 1);
    if (sheet.panel == "av-wide") {
      for (const char* video : {"VA", "VB", "VC"})
        trace.convert(video, [](double volts) { return volts / 2; });
    }
    const auto at = [&](double vdd_v, double vlcd_v) { return with_supplies(trace, vdd_v, vlcd_v).check(); };
    const Words both{sheet.logic + " VDD", sheet.drive + " VLCD"};
    EXPECT_THAT(broken(at(sheet.logic_v.min, sheet.drive_v.min)), IsEmpty());
    EXPECT_THAT(broken(at(sheet.logic_v.max, sheet.drive_v.max)), IsEmpty());
    const check::Report low = at(sheet.logic_v.min - 0.01, sheet.drive_v.min - 0.01);
    EXPECT_THAT(broken(low), testing::UnorderedElementsAreArray(both));
    expect_volts(low, both[0], sheet.logic_v.min - 0.01, sheet.logic_v.min);
    expect_volts(low, both[1], sheet.drive_v.min - 0.01, sheet.drive_v.min);
    const check::Report high = at(sheet.most_logic_v, sheet.most_drive_v);
    EXPECT_THAT(broken(high), testing::UnorderedElementsAreArray(both));
    expect_volts(high, both[0], sheet.most_logic_v, sheet.logic_v.max);
    expect_volts(high, both[1], sheet.most_drive_v, sheet.drive_v.max);
    const check::Report deadly = at(sheet.most_logic_v + 0.01, 60);
    expect_volts(deadly, "absolute-maximum VDD", sheet.most_logic_v + 0.01, sheet.most_logic_v);
    expect_volts(deadly, "absolute-maximum VLCD", 60, sheet.most_drive_v);
  }
}

TEST(Supplies, AbsentOrReversedIsReportedAsThatAndNotAsAnOrder) {
  const Recording stn = stn_without_dispoff();
  const check::Report absent = with_supplies(stn, 3.3, 0).check();
  EXPECT_EQ(broken(absent), Words{"V0 VLCD"});
  expect_volts(absent, "V0 VLCD", 0, 10);
  const check::Report reversed = with_supplies(stn, -3.3, 24.4).check();
  EXPECT_EQ(broken(reversed), (Words{"VDD VDD", "absolute-maximum VDD"}));
  expect_volts(reversed, "VDD VDD", -3.3, 2.5);
  expect_volts(reversed, "absolute-maximum VDD", -3.3, -0.3);
  EXPECT_THAT(broken(with_supplies(stn, 0, 0).check()),
              testing::IsSupersetOf({"VDD VDD", "no-whole-frame VDD"}));
  EXPECT_THAT(broken(with_supplies(stn, 0, 24.4).check()), Contains("power-up-order VLCD"));
}

TEST(Supplies, NameTellsANegativeSupplyAndASwitchFromV0) {
  const auto named = [](const std::string& name, double volts) {
    Recording stn = stn_without_dispoff(1);
    stn.set(name, 0, volts);
    return broken(stn.check());
  };
  EXPECT_THAT(named("VEE", -24), IsEmpty());
  EXPECT_THAT(named("VEE", -43), Contains("V0 VLCD"));
  EXPECT_THAT(named("V0", -24), Contains("absolute-maximum VLCD"));
  EXPECT_THAT(named("V0L", 60), Contains("V0 VLCD"));
  EXPECT_THAT(named("VLCD_EN", 3.3), IsEmpty());
}

TEST(Supplies, MayRampForFramesUnderARunningScanWithOrWithoutNoise) {
  for (const double noise : {0.0, 0.03}) {
    Recording stn = stn_without_dispoff(16);
    std::mt19937 random(1);
    const auto noisy = [&](double volts, double scale_v) {
      return volts + scale_v * noise * std::uniform_real_distribution(-1.0, 1.0)(random);
    };
    stn.draw("VDD",
             [&](double ms) { return noisy(5.4 * std::clamp(std::min(ms, 265 - ms) / 20, 0.0, 1.0), 5.4); });
    stn.draw("VLCD", [&](double ms) {
      return noisy(41.5 * (ms < 130 ? std::clamp((ms - 25) / 60, 0.0, 1.0) : std::exp((130 - ms) / 20)), 24);
    });
    const check::Report report = stn.check();
    EXPECT_THAT(broken(report), IsEmpty()) << noise;
    EXPECT_EQ(reason_for(report, "VDD VDD").empty(), noise == 0);
  }
}

TEST(Supplies, NoiseDoesNotHideALevelBeyondTheRange) {
  for (const double level_v : {2.45, 5.56}) {
    Recording stn = stn_without_dispoff();
    std::mt19937 random(2);
    stn.draw("VDD", [&](double) { return level_v + std::uniform_real_distribution(-0.1, 0.1)(random); });
    EXPECT_NEAR(entry(stn.check(), "VDD VDD").measured, level_v, 0.04);
  }
}

TEST(Supplies, DipSpikeAndSagDuringTheScanAreFound) {
  const Recording good = with_supplies(stn_without_dispoff(), 3.3, 24.4);
  for (const double volts : {2.4, 5.6}) {
    Recording brief = good;
    brief.hold("VDD", 30, 30.001, volts);
    EXPECT_EQ(broken(brief.check()), Words{"VDD VDD"});
    EXPECT_DOUBLE_EQ(*entry(brief.check(), "VDD VDD").first_time_s, 0.030);
  }
  Recording sag = good;
  sag.set("VLCD", Recording::after(2), 8);
  expect_volts(sag.check(), "V0 VLCD", 8, 10);
  Recording late = good;
  late.set("VLCD", Recording::after(3.8), 8);
  EXPECT_THAT(reason_for(late.check(), "V0 VLCD"), HasSubstr("ends with it below its range"));
}

TEST(Supplies, BriefLossIsADipAndALongOneAPowerCycleThatIsNoted) {
  for (const double off_ms : {1, 20}) {
    Recording stn = with_supplies(stn_without_dispoff(), 3.3, 24.4);
    stn.hold("VLCD", 20, 20 + off_ms, 0);
    const check::Report report = stn.check();
    EXPECT_EQ(broken(report), off_ms == 1 ? Words{"V0 VLCD"} : Words{});
    EXPECT_THAT(report.notes, Contains(HasSubstr("the drive is off again at 20")));
  }
}

TEST(Supplies, QuickPowerCycleInTheRightOrderIsNoDip) {
  Recording stn = with_supplies(stn_without_dispoff(), 3.3, 24.4);
  stn.hold("VLCD", 20, 23, 0);
  stn.hold("VDD", 21, 22, 0);
  EXPECT_THAT(broken(stn.check()), IsEmpty());
}

TEST(Supplies, SlowRippleIsNoNoise) {
  Recording stn = stn_without_dispoff(6);
  stn.draw("VDD", [](double ms) { return 5.4 + 0.2 * std::sin(2 * std::numbers::pi * ms / 10); });
  expect_volts(stn.check(), "VDD VDD", 5.6, 5.5);
}

TEST(Supplies, DriveSupplyMayNotRampDownWhileDispoffIsHigh) {
  Recording stn("stn-qvga");
  stn.draw("VLCD", [](double ms) { return 24 - 0.3 * ms; });
  EXPECT_EQ(broken(stn.check()), Words{"V0 VLCD"});
  EXPECT_NEAR(entry(stn.check(), "V0 VLCD").measured, 24 - 0.3 * stn.end_ms, 0.02);
  stn.hold("DISPOFF", 40, stn.end_ms, 0);
  EXPECT_THAT(broken(stn.check()), IsEmpty());
}

TEST(Supplies, OvershootBeforeTheScanIsHeldOnlyToTheAbsoluteRating) {
  for (const double peak_v : {45, 46}) {
    Recording stn = with_supplies(stn_without_dispoff(1), 3.3, 24.4);
    stn.hold("VLCD", 0.2, 0.3, peak_v);
    EXPECT_EQ(broken(stn.check()), peak_v == 45 ? Words{} : Words{"absolute-maximum VLCD"});
  }
}

TEST(Supplies, DispoffMustWaitForTheDriveSupplyToReachItsRange) {
  Recording stn = with_supplies(Recording("stn-qvga"), 3.3, 6);
  stn.set("VLCD", 2, 24.4);
  EXPECT_EQ(broken(stn.check()), Words{"dispoff-order DISPOFF"});
}

TEST(Supplies, AreJudgedBesideParallelRgbToo) {
  EXPECT_THAT(broken(with_supplies(Recording("rgb"), 3.3, 5).check()), IsEmpty());
  EXPECT_EQ(broken(with_supplies(Recording("rgb"), 5, 5).check()), Words{"VCC VDD"});
}

TEST(Supplies, WithoutVoltsAreSaidNotToBeJudged) {
  EXPECT_THAT(names_of(Recording("xga-8bit", 1).check().not_judged), testing::IsSupersetOf({"VCC ", "VLS "}));
}

TEST(Supplies, TracesOwnLogicSupplySelectsTheAcTable) {
  // tWLPH is 30 ns at 3.3 V and 15 ns at 5 V.
  const auto short_latch = [](const std::string& setting_v, double vdd_v) {
    Recording stn = with_supplies(Recording("stn-qvga", 1, {"source.logic_v=" + setting_v}), vdd_v, 24.4);
    stn.hold("DISPOFF", 0.3, stn.end_ms, 1);
    stn.hold("LP", 0.5, 0.50002, 1);
    return stn.check();
  };
  EXPECT_THAT(broken(short_latch("3.3", 5)), IsEmpty());
  EXPECT_THAT(short_latch("3.3", 5).notes, Contains(HasSubstr("5 V selects the AC table")));
  EXPECT_DOUBLE_EQ(entry(short_latch("5", 3.3), "tWLPH LP").limit, 30e-9);
}

TEST(Power, OnlyTheSharpSheetsGiveAnOrder) {
  for (const std::string panel : {"vga-6bit", "sxga-6bit", "xga-8bit", "stn-qvga", "av-wide"}) {
    Recording trace(panel, 1);
    for (const char* supply : {"VDD", "VLCD"}) trace.set(supply, 0, 0, 1);
    trace.hold("VLCD", 0.1, trace.end_ms, 1);
    trace.hold("VDD", 0.2, trace.end_ms - 0.001, 1);
    if (panel == "av-wide") {
      EXPECT_THAT(broken(trace.check()), IsEmpty());
    } else {
      EXPECT_THAT(broken(trace.check()),
                  testing::IsSupersetOf({"power-up-order VLCD", "power-down-order VLCD"}));
    }
  }
}

TEST(Power, InputsOfASourceDriverHaveLevelsBeforeItsAnalogSupplyComes) {
  Recording tft = with_supplies(Recording("xga-8bit", 1), 3.3, 12);
  tft.hold("LS", 0, 0.15, Recording::kUnknown);
  EXPECT_THAT(broken(tft.check()), IsEmpty());
  tft.hold("LS", 0, 0.25, Recording::kUnknown);
  EXPECT_EQ(broken(tft.check()), Words{"power-up-order VLCD"});
}

TEST(VideoInputs, StayBelowAvddLessItsHeadroomAndWithinTheRails) {
  Recording av("av-wide", 1);
  av.hold("VA", 5, 6, 6.9);
  av.hold("VB", 5, 6, -2.5);
  av.hold("VC", 5, 6, 4.7);
  const check::Report report = av.check();
  expect_volts(report, "VVDDO VA", 6.9, 4.6);
  expect_volts(report, "absolute-maximum VA", 6.9, 5.2);
  expect_volts(report, "absolute-maximum VB", -2.5, -0.2);
  expect_volts(report, "VVDDO VC", 4.7, 4.6);
  EXPECT_THAT(broken(report), testing::Not(Contains("absolute-maximum VC")));
  EXPECT_THAT(broken(with_supplies(av, 3.3, 5.5).check()), testing::Not(Contains("VVDDO VC")));
}

TEST(LogicInputs, InVoltsMustReachTheirLevelsAndStayWithinTheRails) {
  const auto swing = [](double low_v, double high_v, double vdd_v) {
    Recording stn = with_supplies(stn_without_dispoff(1), vdd_v, 24.4);
    stn.convert("XCK", [&](double level) { return level == 0 ? low_v : high_v; });
    return stn.check();
  };
  EXPECT_THAT(broken(swing(0.99, 2.31, 3.3)), IsEmpty());
  expect_volts(swing(0, 3.3, 5), "VIH XCK", 3.3, 3.5);
  expect_volts(swing(1.2, 3.3, 3.3), "VIL XCK", 1.2, 0.99);
  expect_volts(swing(0, 5, 3.3), "absolute-maximum XCK", 5, 3.6);
}

}  // namespace
}  // namespace panelscope::test
