#include "engine/modules/analog/pins.hpp"
#include "engine/modules/digital/pins.hpp"
#include "engine/modules/passive/pins.hpp"
#include "tests/check/waveform.hpp"

namespace panelscope::test {
namespace {

using enum Pin;
using namespace pin;
using testing::Contains;
using testing::IsEmpty;

constexpr int kRows = 12;
constexpr double kLineNs = 50'000;

/// Scans a glass of 12 rows, line by line. 64 dots are 16 clocks on the STN, whose one driver takes 40;
/// 32 pixels are 16 clocks on the TFT.
class Scan : public Waveform {
 public:
  explicit Scan(bool stn)
      : Waveform(panel_for_check(stn ? "stn-qvga" : "xga-8bit",
                                 {stn ? "glass.columns=64" : "glass.columns=32", "glass.rows=12",
                                  "source.count=1", "gate.count=1", "timing.blank_lines=2"})),
        stn_(stn) {
    if (stn) set(0, DISPOFF, 1);
  }

  void line(bool first, bool polarity, int clocks = 16) {
    set(now, stn_ ? YD : GSP, first ? 1 : 0);
    if (stn_) {
      clock(now + 1000, XCK, clocks, 200);
      pulse(now + 40'000, LP, 200);
      set(now + 40'200, FR, polarity ? 1 : 0);
    } else {
      pulse(now + 700, SP, 200);
      clock(now + 800, CK, clocks + 1, 200);
      pulse(now + 39'000, GCK, 5000);
      set(now + 39'000, REV, polarity ? 1 : 0);
      pulse(now + 40'000, LS, 400);
    }
    now += kLineNs;
  }

  /// With frame inversion. Its sixth line has `clocks`.
  void frame(int lines = kRows, int clocks = 16) {
    polarity_ = !polarity_;
    for (int row = 0; row < lines; ++row) line(row == 0, polarity_, row == 5 ? clocks : 16);
  }

  double now = 1000;

 private:
  bool stn_;
  bool polarity_ = false;
};

check::Report middle_frame(bool stn, int lines, int clocks) {
  Scan scan(stn);
  scan.frame();
  scan.frame(lines, clocks);
  scan.frame();
  return scan.check();
}

check::Report with_polarity(bool stn, int frames, const std::function<bool(int frame, int row)>& polarity) {
  Scan scan(stn);
  for (int n = 0; n < frames * kRows; ++n) scan.line(n % kRows == 0, polarity(n / kRows, n % kRows));
  return scan.check();
}

TEST(Protocol, LineNeedsAClockForEveryColumnButNoneForSpareOutputs) {
  for (const bool stn : {true, false}) {
    EXPECT_THAT(broken(middle_frame(stn, kRows, 16)), IsEmpty());
    const check::Report report = middle_frame(stn, kRows, 15);
    ASSERT_EQ(broken(report), Words{stn ? "clocks-per-line XCK" : "clocks-per-line CK"});
    EXPECT_EQ(report.violations[0].measured, 15);
    EXPECT_EQ(report.violations[0].limit, 16);
    EXPECT_EQ(report.violations[0].count, 1);
  }
}

TEST(Protocol, ClocksBeyondTheChainAreTooManyOnlyOnAnStn) {
  EXPECT_THAT(broken(middle_frame(true, kRows, 40)), IsEmpty());
  EXPECT_EQ(broken(middle_frame(true, kRows, 41)), Words{"clocks-per-line XCK"});
  EXPECT_THAT(broken(middle_frame(false, kRows, 150)), IsEmpty());
}

TEST(Protocol, FrameNeedsALineForEveryRowAndMayHaveHalfAsManyAgain) {
  for (const bool stn : {true, false}) {
    const Words rule{stn ? "lines-per-frame YD" : "lines-per-frame GSP"};
    EXPECT_EQ(broken(middle_frame(stn, 11, 16)), rule);
    EXPECT_THAT(broken(middle_frame(stn, 18, 16)), IsEmpty());
    EXPECT_EQ(broken(middle_frame(stn, 19, 16)), rule);
  }
}

TEST(Protocol, BlankLinesNeedNoClocksAndMayBeMany) {
  Scan scan(true);
  scan.frame();
  for (int line = 0; line < 30; ++line) scan.line(false, true, 0);
  scan.frame();
  EXPECT_THAT(broken(scan.check()), IsEmpty());
  EXPECT_EQ(broken(middle_frame(true, kRows, 0)), Words{"clocks-per-line XCK"});
}

TEST(Protocol, LatchBeforeTheLastClockIsInMidLine) {
  for (const bool stn : {true, false}) {
    for (const int clocks : {15, 16}) {
      Scan scan(stn);
      scan.frame();
      // In the last line, just after a clock edge that takes data.
      scan.pulse(scan.now - kLineNs + 1000 + 200 * (clocks - 1) + 140, stn ? LP : LS, stn ? 50 : 400);
      scan.frame();
      const Words expected = clocks == 16 ? Words{} : Words{stn ? "latch-mid-line LP" : "latch-mid-line LS"};
      EXPECT_EQ(broken(scan.check()), expected);
    }
  }
}

TEST(Protocol, StartInMidFrameAndCutOffEndAreNoViolation) {
  for (const bool stn : {true, false}) {
    Scan cut(stn);
    cut.line(false, false, stn ? 3 : 16);
    for (int line = 0; line < 4; ++line) cut.line(false, false);
    cut.frame();
    cut.frame(7);
    cut.clock(cut.now, stn ? XCK : CK, 3, 200);
    EXPECT_THAT(broken(cut.check()), IsEmpty());
    EXPECT_EQ(cut.check().frames, 1);
  }
}

TEST(Protocol, StartPulseOverTwoRowClocksIsTooWide) {
  Scan scan(true);
  for (int row = 0; row < kRows; ++row) scan.line(row < 2, true);
  EXPECT_EQ(broken(scan.check()), Words{"frame-pulse-width YD"});
}

TEST(Protocol, PulseThatNeverComesIsNamed) {
  for (const int lines : {35, 36}) {
    Scan scan(true);
    for (int line = 0; line < lines; ++line) scan.line(false, true);
    EXPECT_EQ(broken(scan.check()), lines == 35 ? Words{} : Words{"missing-pulse YD"});
  }
  Scan scan(false);
  scan.pulse(500, GSP, 1000);
  scan.clock(1000, GCK, kRows + 1, kLineNs);
  EXPECT_EQ(broken(scan.check()), (Words{"missing-pulse SP", "missing-pulse LS"}));
}

TEST(Polarity, StuckIsClaimedFromThreeFramesButNotFromTwo) {
  for (const bool stn : {true, false}) {
    const std::string rule = stn ? "polarity-stuck FR" : "polarity-stuck REV";
    const auto stuck = [](int, int) { return true; };
    EXPECT_EQ(broken(with_polarity(stn, 3, stuck)), Words{rule});
    const check::Report two = with_polarity(stn, 2, stuck);
    EXPECT_THAT(broken(two), IsEmpty());
    EXPECT_THAT(names_of(two.not_judged), Contains(rule));
  }
}

TEST(Polarity, LineInversionThatRepeatsInEveryFrameLeavesDc) {
  EXPECT_EQ(broken(with_polarity(false, 3, [](int, int row) { return row % 2 == 0; })),
            Words{"dc-balance REV"});
  EXPECT_THAT(broken(with_polarity(false, 9, [](int frame, int row) { return (frame + row) % 2 == 0; })),
              IsEmpty());
}

TEST(Polarity, OneRowWithTwoFramesToOneIsFoundAfterThreeCycles) {
  const auto uneven = [](int frame, int row) { return row == 4 ? frame % 3 == 0 : frame % 2 == 0; };
  EXPECT_THAT(broken(with_polarity(true, 17, uneven)), IsEmpty());
  EXPECT_NEAR(entry(with_polarity(true, 18, uneven), "dc-balance FR").measured, 100.0 / 3, 1e-9);
}

TEST(Polarity, CounterThatRunsFreeOfTheFrameIsBlamedOnlyIfItsCycleIsUneven) {
  const auto counter = [](int band, int frames) {
    return with_polarity(true, frames,
                         [band](int frame, int row) { return (frame * kRows + row) / band % 2 == 0; });
  };
  for (const int frames : {3, 8, 70}) {
    for (const int band : {4, 8, 16, 24}) EXPECT_THAT(broken(counter(band, frames)), IsEmpty()) << band;
    EXPECT_EQ(broken(counter(6, frames)), Words{"dc-balance FR"});
  }
  // Bands of 5 in frames of 12 lines repeat after 5 frames: three of one polarity and two of the other.
  EXPECT_THAT(broken(counter(5, 14)), IsEmpty());
  EXPECT_DOUBLE_EQ(entry(counter(5, 15), "dc-balance FR").measured, 20);
}

TEST(Polarity, WithNoCycleARowMayLeanByHalfOver64Frames) {
  EXPECT_THAT(broken(with_polarity(true, 64, [](int frame, int) { return frame < 16; })), IsEmpty());
  EXPECT_EQ(broken(with_polarity(true, 64, [](int frame, int) { return frame < 15; })),
            Words{"dc-balance FR"});
}

TEST(Polarity, IsNotJudgedWithoutItsPin) {
  Scan scan(true);
  scan.pins = {XCK, LP, YD, D};
  for (int frame = 0; frame < 4; ++frame) scan.frame();
  EXPECT_THAT(broken(scan.check()), IsEmpty());
  EXPECT_THAT(names_of(scan.check().not_judged), Contains("dc-balance FR"));
}

TEST(Protocol, ScanMayRestForAFramePeriodOrWithTheDriveOff) {
  const auto rest = [](bool stn, double beyond_ns, bool blanked) {
    Scan scan(stn);
    scan.frame();
    if (blanked) scan.set(scan.now, DISPOFF, 0);
    scan.now += 1e9 / 60 - kLineNs + beyond_ns;
    scan.set(scan.now, DISPOFF, 1);
    scan.frame();
    return broken(scan.check());
  };
  EXPECT_THAT(rest(true, -1, false), IsEmpty());
  EXPECT_EQ(rest(true, 1, false), Words{"scan-stopped LP"});
  EXPECT_THAT(rest(false, -1, false), IsEmpty());
  EXPECT_EQ(rest(false, 1, false), Words{"scan-stopped GCK"});
  EXPECT_THAT(rest(true, 1e9, true), IsEmpty());
}

TEST(Protocol, ScanThatNeverResumesHasStopped) {
  Scan scan(true);
  scan.frame(5);
  scan.set(50e6, D, 1);
  EXPECT_EQ(broken(scan.check()), Words{"scan-stopped LP"});
}

/// VDD is on from 1000 to 9000 ns.
check::Report powered(double vlcd_on, double dispoff_on, double dispoff_off, double vlcd_off,
                      double sample = 0) {
  Waveform w(panel_for_check("stn-qvga"));
  w.pins = {XCK, LP, YD, D, DISPOFF, VDD, VLCD};
  w.pulse(1000, VDD, 8000);
  w.pulse(vlcd_on, VLCD, vlcd_off - vlcd_on);
  w.pulse(dispoff_on, DISPOFF, dispoff_off - dispoff_on);
  return w.check(sample);
}

TEST(Power, EachStepMustFollowTheLast) {
  EXPECT_THAT(broken(powered(1001, 1002, 8998, 8999)), IsEmpty());
  for (const double early : {0, 1}) {
    EXPECT_EQ(broken(powered(1000 - early, 3000, 7000, 8000)), Words{"power-up-order VLCD"});
    EXPECT_EQ(broken(powered(2000, 2000 - early, 7000, 8000)), Words{"dispoff-order DISPOFF"});
    EXPECT_EQ(broken(powered(2000, 3000, 8000 + early, 8000)), Words{"dispoff-order DISPOFF"});
    EXPECT_EQ(broken(powered(2000, 3000, 7000, 9000 + early)), Words{"power-down-order VLCD"});
  }
}

TEST(Power, OrderWithinOneSampleIsNotJudged) {
  const check::Report report = powered(999, 3000, 7000, 8000, 100);
  EXPECT_THAT(broken(report), IsEmpty());
  EXPECT_THAT(names_of(report.not_judged), Contains("power-up-order VLCD"));
}

TEST(Power, InputsOfASourceDriverWaitForItsLogicSupply) {
  for (const double clock_ns : {999, 1000}) {
    Waveform w(panel_for_check("xga-8bit"));
    w.pins.add(VDD);
    w.set(1000, VDD, 1);
    w.pulse(clock_ns, CK, 100);
    EXPECT_EQ(broken(w.check()), clock_ns == 999 ? Words{"power-up-order CK"} : Words{});
  }
}

/// Four frames of 32x12 in 40x16, with the third frame's sizes as given.
check::Report rgb_frames(int width, int height, int line_clocks, int frame_lines) {
  Scan w(false);
  w.pins = PinSet(kRgbPins);
  double now = 100;
  for (const bool odd : {false, false, true, false}) {
    w.pulse(now, VSYNC, 300);
    for (int line = 0; line < (odd ? frame_lines : 16); ++line) {
      const int clocks = odd ? line_clocks : 40;
      w.clock(now + 5, PCLK, clocks, 10);
      w.pulse(now, HSYNC, 20);
      if (line >= 2 && line < 2 + (odd ? height : 12)) w.pulse(now + 40, DE, 10 * (odd ? width : 32));
      now += 10 * clocks;
    }
  }
  return w.check();
}

TEST(ParallelRgb, MustFitTheGlassAndBeSteady) {
  EXPECT_THAT(broken(rgb_frames(32, 12, 40, 16)), IsEmpty());
  EXPECT_EQ(rgb_frames(32, 12, 40, 16).frames, 4);
  for (const int off : {-1, 1}) {
    EXPECT_EQ(broken(rgb_frames(32 + off, 12, 40, 16)), Words{"clocks-per-line DE"});
    EXPECT_EQ(broken(rgb_frames(32, 12 + off, 40, 16)), Words{"lines-per-frame DE"});
    EXPECT_EQ(broken(rgb_frames(32, 12, 40 + off, 16)), Words{"line-period HSYNC"});
    EXPECT_EQ(broken(rgb_frames(32, 12, 40, 16 + off)), Words{"frame-period VSYNC"});
  }
}

TEST(Checker, ReportsThePanelsOwnConditionsFirst) {
  Waveform w(panel_for_check("stn-qvga", {"bias.v0_v=45"}));
  w.pulse(100, LP, 5);
  EXPECT_EQ(broken(w.check()), (Words{"V0 V0", "tWLPH LP"}));
}

}  // namespace
}  // namespace panelscope::test
