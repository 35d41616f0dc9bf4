// What the built-in controllers put on the glass.
#include <gtest/gtest.h>

#include <set>

#include "engine/loader/panel_file.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scenes.hpp"

namespace panelscope::test {
namespace {

constexpr int kSide = 8;

Panel tiny(const std::string& name, std::vector<std::string> settings = {}) {
  settings.insert(settings.end(), {"glass.columns=8", "glass.rows=8"});
  return panel_with(name, settings);
}

/// Over some frames of a flat grey, the sum of each dot's samples. `weigh_polarity` counts those of
/// the negative polarity against the others.
std::set<int> sums_of_samples(const Panel& panel, int gray, int frames, bool weigh_polarity = false) {
  PictureDrive drive(panel, DrivePath::line);
  std::vector<int> sums(kSide * panel.dots());
  for (int number = 0; number < frames; ++number) {
    const DriveFrame& frame = drive.drive(flat(panel, gray), number);
    for (const RowPulse& pulse : frame.pulses) {
      const std::size_t line = frame.written_line(pulse);
      const int sign = weigh_polarity && !frame.lines[line].polarity ? -1 : 1;
      for (int dot = 0; dot < panel.dots(); ++dot)
        sums[pulse.row * panel.dots() + dot] += sign * frame.sample(line, dot);
    }
  }
  return {sums.begin(), sums.end()};
}

TEST(Controller, SelectsEachRowOnceInTurnAtTheRefreshRate) {
  for (const std::string& name : driver_panel_names()) {
    SCOPED_TRACE(name);
    const Panel panel = load_panel(name);
    PictureDrive drive(panel, DrivePath::line);
    const DriveFrame& frame = drive.drive(flat(panel, 0), 0);
    EXPECT_NEAR(1 / to_seconds(frame.duration), 60, 0.01);
    ASSERT_EQ(frame.pulses.size(), panel.glass.rows);
    const Picoseconds line = schedule_of(panel).line_period();
    for (const RowPulse& pulse : frame.pulses) {
      ASSERT_EQ(pulse.on, line * (pulse.row % panel.scanned_rows()));
      ASSERT_EQ(pulse.off, pulse.on + line);
    }
  }
}

TEST(Controller, ColourTablesGiveSixteenthsOfACodeInEveryRowAndLeaveNoDc) {
  for (const auto& [name, codes] : {std::pair("xga-8bit", 255), {"xga-6bit", 63}}) {
    const Panel panel =
        tiny(name, {"timing.dither=true", "color_table.red=0,100.3,255", "color_table.blue=0 200"});
    PictureDrive drive(panel, DrivePath::line);
    std::array<double, 3> means{};
    for (int number = 0; number < 8; ++number) {
      const DriveFrame& frame = drive.drive(flat(panel, 51), number);
      for (int dot = 0; dot < panel.dots(); ++dot)
        means[dot % 3] += frame.sample(frame.written_line(frame.pulses[3]), dot) / 64.0;
    }
    const std::array levels{0.4 * 100.3, 51.0, 40.0};
    for (int channel = 0; channel < 3; ++channel)
      EXPECT_NEAR(means[channel], levels[channel] * codes / 255, 1.0 / 32) << name;
    EXPECT_EQ(sums_of_samples(panel, 51, 8, true), std::set{0}) << name;
  }
}

TEST(Controller, OverdrivePushesAChangedLevelForOneFrame) {
  // The push is half of the step.
  const Panel panel = tiny("xga-8bit", {"overdrive.table=0,255,-255,0", "overdrive.gain=0.5"});
  PictureDrive drive(panel, DrivePath::line);
  std::vector<int> sent;
  for (const int level : {100, 140, 140, 60, 60, 250}) {
    const DriveFrame& frame = drive.drive(flat(panel, level), std::ssize(sent));
    sent.push_back(frame.sample(frame.written_line(frame.pulses[3]), 4));
  }
  EXPECT_EQ(sent, (std::vector{100, 160, 140, 20, 60, 255}));
}

TEST(Controller, PrechargeOpensEachRowTwoLinesEarlyAsWell) {
  const Panel panel = tiny("xga-8bit", {"gate.precharge=true"});
  PictureDrive drive(panel, DrivePath::line);
  std::vector<Picoseconds> starts;
  for (const RowPulse& pulse : drive.drive(flat(panel, 0), 0).pulses) {
    if (pulse.row == 3) starts.push_back(pulse.on);
  }
  ASSERT_EQ(starts.size(), 2);
  EXPECT_EQ(starts[1] - starts[0], 2 * schedule_of(panel).line_period());
}

TEST(Controller, SixBitPanelTakesTheUpperBits) {
  for (const int gray : {128, 129, 131}) EXPECT_EQ(sums_of_samples(tiny("xga-6bit"), gray, 1), std::set{32});
}

TEST(Controller, DitherGivesEachDotQuarterStepsAndNoDc) {
  const Panel panel = tiny("xga-6bit", {"timing.dither=true"});
  for (const int gray : {0, 1, 100, 101, 102, 103, 254, 255}) {
    const std::set<int> sums = sums_of_samples(panel, gray, 8);
    ASSERT_EQ(sums.size(), 1) << gray;
    EXPECT_NEAR(*sums.begin() / 8.0, gray * 63.0 / 255, 0.25) << gray;
    EXPECT_EQ(sums_of_samples(panel, gray, 8, true), std::set{0}) << gray;
  }
}

TEST(Controller, FrameRateGreyIsOnForItsShareOfFramesAndLeavesNoDc) {
  for (const int cycle : {15, 4}) {
    const std::string levels = "timing.gray_levels=" + std::to_string(cycle + 1);
    const Panel color = tiny("cstn-qvga", {levels});
    const Panel mono = tiny("stn-qvga", {levels});
    for (int level = 0; level <= cycle; ++level) {
      const int gray = level * 255 / cycle;
      EXPECT_EQ(sums_of_samples(color, gray, 2 * cycle), std::set{2 * level});
      EXPECT_EQ(sums_of_samples(mono, gray, 2 * cycle), std::set{2 * (cycle - level)});
      EXPECT_EQ(sums_of_samples(color, gray, 2 * cycle, true), std::set{0});
    }
  }
}

}  // namespace
}  // namespace panelscope::test
