// What `check` says of traces that give its rules little or nothing to judge.
#include "engine/modules/module_kind.hpp"
#include "tests/check/recording.hpp"

namespace panelscope::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Coverage, UntouchedRecordingsAreCleanAndHaveNoNotes) {
  for (const char* source : {"stn-qvga", "xga-8bit", "av-wide", "rgb"}) {
    const check::Report report = Recording(source).check();
    EXPECT_THAT(broken(report), IsEmpty()) << source;
    EXPECT_THAT(report.notes, IsEmpty()) << source;
    EXPECT_EQ(report.frames, 4) << source;
  }
}

TEST(Coverage, ControllerInResetHasNoFrameAndItsStillPinsAreNamed) {
  for (const auto& [source, pins] : std::map<std::string, std::string>{
           {"stn-qvga", "YD, LP, XCK, FR and D"},
           {"xga-8bit", "GSP, GCK, LS, SP, CK, REV, XA, YA, ZA, XB, YB and ZB"},
           {"av-wide", "GSP, GCK, OE, STH, CPH1, REV, VA, VB and VC"},
           {"rgb", "DE, VSYNC, HSYNC, PCLK, R, G and B"}}) {
    Recording idle(source, 0);
    idle.end_ms = 5;
    const check::Report report = idle.check();
    ASSERT_EQ(broken(report), Words{"no-whole-frame " + pins.substr(0, pins.find(','))});
    EXPECT_THAT(report.violations[0].description, HasSubstr(" " + pins + " never move"));
  }
}

TEST(Coverage, NoTimingPinMayBeStuckAtAnyLevel) {
  for (const auto& [source, pins] :
       std::map<std::string, Words>{{"stn-qvga", {"XCK", "LP", "YD", "FR", "DISPOFF"}},
                                    {"xga-8bit", {"CK", "SP", "LS", "REV", "GCK", "GSP"}},
                                    {"av-wide", {"CPH1", "STH", "OE"}},
                                    {"rgb", {"PCLK", "DE"}}}) {
    const Recording good(source, 3);
    for (const std::string& pin : pins) {
      for (const double level : {0.0, 1.0, Recording::kUnknown}) {
        if (pin == "DISPOFF" && level == 1) continue;
        Recording stuck = good;
        stuck.hold(pin, level);
        EXPECT_THAT(broken(stuck.check()), testing::Not(IsEmpty())) << pin << " at " << level;
      }
    }
  }
}

TEST(Coverage, NoTimingPinMayStopHalfwayThrough) {
  for (const auto& [source, pins] :
       std::map<std::string, Words>{{"stn-qvga", {"XCK", "LP", "YD", "FR"}},
                                    {"xga-8bit", {"CK", "SP", "LS", "REV", "GCK", "GSP"}},
                                    {"rgb", {"PCLK", "HSYNC", "VSYNC", "DE"}}}) {
    const Recording good(source, 7);
    for (const std::string& pin : pins) {
      for (const double level : {0, 1}) {
        Recording stuck = good;
        stuck.hold(pin, Recording::after(3), stuck.end_ms, level);
        EXPECT_THAT(broken(stuck.check()), testing::Not(IsEmpty())) << pin << " at " << level;
      }
    }
  }
}

TEST(Coverage, AVsyncThatLeavesItsResetLateStartsNoFrame) {
  const double line_ms = Recording::kFrameMs / 54;
  for (const double reset : {0.0, Recording::kUnknown}) {
    // It is active low, and is first driven in the fourth line.
    Recording rgb("rgb", 5);
    rgb.hold("VSYNC", 0, Recording::after(0) + 3.5 * line_ms, reset);
    rgb.hold("VSYNC", Recording::after(0) + 3.5 * line_ms, rgb.end_ms, 1);
    for (int frame = 1; frame < 5; ++frame)
      rgb.hold("VSYNC", Recording::after(frame), Recording::after(frame) + 2 * line_ms, 0);
    EXPECT_THAT(broken(rgb.check()), IsEmpty()) << reset;
    rgb.hold("VSYNC", Recording::after(3), Recording::after(3) + 3 * line_ms, 0);
    EXPECT_EQ(broken(rgb.check()), Words{"frame-period VSYNC"}) << reset;
  }
}

TEST(Coverage, LinesThatNothingDividesIntoFramesAreNotClean) {
  Recording rgb("rgb", 3);
  rgb.hold("VSYNC", 1);
  const double line_ms = Recording::kFrameMs / 54;
  for (int line = 0; line < 3 * 54; ++line)
    rgb.hold("DE", Recording::after(0) + (line + 12 / 80.0) * line_ms,
             Recording::after(0) + (line + 76 / 80.0) * line_ms, 1);
  EXPECT_THAT(broken(rgb.check()), Contains("lines-per-frame DE"));
}

TEST(Coverage, PinsThatLeaveXInTheMiddleOfALineBreakNoRule) {
  Recording rgb("rgb");
  for (const char* pin : {"PCLK", "HSYNC", "VSYNC", "DE"})
    rgb.hold(pin, 0, Recording::after(20.5 / 54), Recording::kUnknown);
  EXPECT_THAT(broken(rgb.check()), IsEmpty());
}

TEST(Coverage, DeStuckLowIsNamed) {
  Recording rgb("rgb");
  rgb.hold("DE", 0);
  EXPECT_THAT(entry(rgb.check(), "no-whole-frame DE").description, HasSubstr("DE never moves"));
}

TEST(Coverage, HalfAFrameIsNotClean) {
  for (const char* source : {"stn-qvga", "rgb"}) {
    Recording cut(source, 1);
    cut.gaps_ms = {{Recording::after(0.5), cut.end_ms}};
    EXPECT_EQ(
        broken(cut.check()),
        Words{traits_of(cut.panel).matrix == Matrix::passive ? "no-whole-frame YD" : "no-whole-frame DE"});
  }
}

TEST(Coverage, WithoutDeOneFrameIsEnoughButBothSyncsMustMove) {
  Recording rgb("rgb", 1);
  rgb.drop("DE");
  EXPECT_THAT(broken(rgb.check()), IsEmpty());
  EXPECT_EQ(rgb.check().frames, 1);
  for (const std::string sync : {"HSYNC", "VSYNC"}) {
    Recording stuck("rgb");
    stuck.drop("DE");
    stuck.hold(sync, 0);
    EXPECT_THAT(broken(stuck.check()), testing::Not(IsEmpty())) << sync;
    Recording stopped("rgb", 5);
    stopped.drop("DE");
    stopped.hold(sync, Recording::after(0.5), stopped.end_ms, 0);
    EXPECT_THAT(broken(stopped.check()), testing::Not(IsEmpty())) << sync;
  }
}

TEST(Coverage, SyncsMayBeTiedWhereThereIsDe) {
  Recording rgb("rgb");
  for (const char* sync : {"HSYNC", "VSYNC"}) rgb.hold(sync, 1);
  const check::Report report = rgb.check();
  EXPECT_THAT(broken(report), IsEmpty());
  EXPECT_EQ(report.frames, 4);
  EXPECT_THAT(names_of(report.not_judged),
              testing::IsSupersetOf({"frame-period VSYNC", "line-period HSYNC"}));
  // The last row of the second frame.
  rgb.hold("DE", Recording::after(1 + 51.0 / 54), Recording::after(2), 0);
  EXPECT_EQ(entry(rgb.check(), "lines-per-frame DE").measured, 47);
}

TEST(Coverage, DisplayThatIsNeverTurnedOnIsNotClean) {
  Recording stn("stn-qvga");
  stn.hold("DISPOFF", 0);
  EXPECT_EQ(broken(stn.check()), Words{"drive-off DISPOFF"});
  stn.hold("DISPOFF", 2, 3, 1);
  EXPECT_EQ(broken(stn.check()), Words{"drive-off DISPOFF"});
}

TEST(Coverage, PolarityThatTheUserTiesIsStuck) {
  EXPECT_EQ(broken(Recording("stn-qvga").check({.maps = {"FR=0"}})), Words{"polarity-stuck FR"});
}

TEST(Coverage, DataMayBeMappedByTheSheetsNameForIt) {
  EXPECT_THAT(Recording("stn-qvga", 1).check({.maps = {"DI=0"}}).notes,
              Contains(HasSubstr("D never changes")));
}

TEST(Coverage, SecondPhaseOfASequentialClockMustRunToo) {
  Recording av("av-delta", 1);
  av.hold("CPH2", 0);
  EXPECT_EQ(broken(av.check()), Words{"clocks-per-line CPH2"});
}

TEST(Coverage, OneLineThatIsNeverLatchedIsAViolationAndOneThatIsRepeatedIsNoted) {
  const Recording good("xga-8bit");
  const double line_ms = to_seconds(schedule_of(good.panel).line_period()) * 1000;
  const auto without = [&](const std::string& pin) {
    Recording tft = good;
    tft.hold(pin, Recording::after(1) + 20.5 * line_ms, Recording::after(1) + 21.5 * line_ms, 0);
    return tft.check();
  };
  EXPECT_EQ(broken(without("LS")), Words{"missing-pulse LS"});
  EXPECT_THAT(without("SP").notes, Contains(HasSubstr("repeat the line before (1 in all")));
  EXPECT_EQ(broken(without("SP")), Words{"row-step SP"});
  EXPECT_EQ(broken(without("GCK")), Words{"row-step GCK"});
}

TEST(Coverage, APulseTooManyAmongTheRowsOfOneFrameIsFound) {
  for (const auto& [source, pin, from, to] :
       std::vector<std::tuple<std::string, std::string, double, double>>{
           {"xga-8bit", "LS", 20.4, 20.5}, {"xga-8bit", "GSP", 2.5, 3.5}, {"stn-qvga", "YD", 2.5, 3.5}}) {
    Recording one(source);
    const double line_ms = to_seconds(schedule_of(one.panel).line_period()) * 1000;
    one.hold(pin, Recording::after(1) + from * line_ms, Recording::after(1) + to * line_ms, 1);
    EXPECT_THAT(broken(one.check()), Contains("row-step " + pin)) << pin;
  }
}

TEST(Coverage, ALineThatEveryFrameDropsIsOnlyNoted) {
  Recording tft("xga-8bit", 4);
  const double line_ms = to_seconds(schedule_of(tft.panel).line_period()) * 1000;
  for (int frame = 0; frame < 4; ++frame)
    tft.hold("GCK", Recording::after(frame) + 20.5 * line_ms, Recording::after(frame) + 21.5 * line_ms, 0);
  const check::Report report = tft.check();
  EXPECT_THAT(broken(report), IsEmpty());
  EXPECT_THAT(report.notes, Contains(HasSubstr("get no GCK of their own")));
}

TEST(Coverage, DataThatNeverChangesIsSaid) {
  Recording stn("stn-qvga");
  stn.hold("D", 0);
  const check::Report report = stn.check();
  EXPECT_THAT(broken(report), IsEmpty());
  EXPECT_THAT(report.notes, Contains(HasSubstr("D never changes")));
  EXPECT_THAT(names_of(report.not_judged), testing::IsSupersetOf({"tDS D", "tDH D"}));
}

TEST(StoppedScan, PixelClockMayRestForAFrameButNoLonger) {
  for (const double frames : {2.0, 2.5, 4.0}) {
    for (const double rest_ms : {16.0, 60'000.0}) {
      Recording rgb("rgb");
      rgb.wait(Recording::after(frames), rest_ms);
      const check::Report report = rgb.check();
      ASSERT_EQ(broken(report), rest_ms == 16 ? Words{} : Words{"scan-stopped PCLK"}) << frames;
      if (rest_ms > 16) {
        EXPECT_NEAR(report.violations[0].measured, 60, 1e-4);
      }
    }
  }
}

TEST(StoppedScan, PixelClockMayStopWhileThePanelIsOff) {
  Recording rgb("rgb");
  rgb.wait(Recording::after(2), 1000);
  rgb.set("lcd_on", 0, 1, 1);
  rgb.hold("lcd_on", Recording::after(2), Recording::after(2) + 999, 0);
  EXPECT_THAT(broken(rgb.check()), IsEmpty());
}

TEST(StoppedScan, LateStartIsBlamedIfAPinShowsTheDriveOnAndElseLeftOpen) {
  Recording stn("stn-qvga");
  stn.wait(0.5, 1000);
  stn.hold("DISPOFF", 1);
  EXPECT_EQ(broken(stn.check()), Words{"scan-stopped LP"});
  stn.drop("DISPOFF");
  EXPECT_THAT(broken(stn.check()), IsEmpty());
  EXPECT_THAT(reason_for(stn.check(), "scan-stopped LP"), HasSubstr("starts only after 1.00"));
}

TEST(UnknownLevel, DataMustBeKnownWhereItReachesTheGlass) {
  for (const auto& [source, pin] : std::map<std::string, std::string>{
           {"stn-qvga", "D"}, {"xga-8bit", "YB"}, {"av-wide", "VB"}, {"rgb", "G"}}) {
    Recording part(source, 2);
    part.hold(pin, Recording::after(1.2), Recording::after(1.3), Recording::kUnknown);
    EXPECT_THAT(broken(part.check()), Contains("unknown-level " + pin));
    part.hold(pin, Recording::kUnknown);
    EXPECT_THAT(entry(part.check(), "unknown-level " + pin).description, HasSubstr("throughout"));
  }
}

TEST(UnknownLevel, IsAllowedInResetInBlankingAndOnPinsWithAPullDown) {
  Recording tft("xga-8bit");
  for (const char* pin : {"CK", "LS", "GCK", "XA"}) tft.hold(pin, 0, 0.5, Recording::kUnknown);
  const double line_ms = to_seconds(schedule_of(tft.panel).line_period()) * 1000;
  tft.hold("XA", Recording::after(1) + 48 * line_ms, Recording::after(2), Recording::kUnknown);
  tft.hold("POLA", Recording::kUnknown);
  EXPECT_THAT(broken(tft.check()), IsEmpty());
  EXPECT_NE(reason_for(tft.check(), "unknown-level POLA"), "");
}

TEST(UnknownLevel, ControlPinMustBeKnownThroughoutTheScan) {
  for (const std::string pin : {"YD", "DISPOFF"}) {
    Recording stn("stn-qvga");
    stn.hold(pin, Recording::after(1.4), Recording::after(1.5), Recording::kUnknown);
    EXPECT_EQ(broken(stn.check()), Words{"unknown-level " + pin});
    // The filter hands levels on late, and X must keep in step with them.
    EXPECT_NEAR(*entry(stn.check({.min_pulses = {"FR=1ms"}}), "unknown-level " + pin).first_time_s,
                Recording::after(1.4) / 1000, 1e-9);
  }
}

}  // namespace
}  // namespace panelscope::test
