// Whole modules that shift left. The sheets tie X, Y and Z to XO, YO and ZO, and VA, VB and VC to QA, QB and
// QC.
#include <gtest/gtest.h>

#include <set>

#include "engine/modules/digital/pins.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scenes.hpp"

namespace panelscope::test {
namespace {

/// Two chips, with every output on the glass.
Panel shifting(const std::string& name, bool left, bool corrected) {
  const Panel whole = panel_with(name);
  return panel_with(
      name,
      {"glass.rows=8", "source.count=2", "glass.columns=" + std::to_string(2 * whole.outputs_per_chip() / 3),
       "source.pins." + std::string(whole.source.chip->direction_pin) + (left ? "=L" : "=H"),
       corrected ? "timing.correct_direction=true" : "timing.correct_direction=false"});
}

std::vector<int> first_row_held(const Panel& panel, DrivePath path, const Picture& picture) {
  PictureDrive drive(panel, path);
  const DriveFrame& frame = drive.drive(picture, 0);
  std::vector<int> samples(panel.dots());
  for (int dot = 0; dot < panel.dots(); ++dot)
    samples[dot] = frame.sample(frame.written_line(frame.pulses[0]), dot);
  return samples;
}

TEST(LeftShift, MirrorsThePixelsOfATftPanelAndKeepsTheirColours) {
  for (const char* name : {"xga-8bit", "xga-6bit", "sxga-6bit", "vga-6bit", "av-wide"}) {
    const Panel right = shifting(name, false, false);
    const Picture picture = noise(right, 3);
    for (const DrivePath path : {DrivePath::pin, DrivePath::line}) {
      const std::vector<int> plain = first_row_held(right, path, picture);
      const std::vector<int> left = first_row_held(shifting(name, true, false), path, picture);
      for (int dot = 0; dot < right.dots(); ++dot)
        ASSERT_EQ(left[dot], plain[right.dots() - 3 - dot / 3 * 3 + dot % 3]) << name << ", dot " << dot;
    }
  }
}

TEST(LeftShift, TheControllerUndoesItOnEveryDigitalFamily) {
  for (const char* name : {"xga-8bit", "xga-6bit", "sxga-6bit", "vga-6bit"}) {
    const Panel panel = shifting(name, true, true);
    const Picture picture = noise(panel, 4);
    std::vector<int> codes;
    for (const int value : picture.row(0)) codes.push_back(value >> (8 - ladder_of(panel)->bits));
    EXPECT_EQ(first_row_held(panel, DrivePath::pin, picture), codes) << name;
    EXPECT_EQ(first_row_held(panel, DrivePath::line, picture), codes) << name;
  }
}

TEST(LeftShift, TheControllerKeepsRedOnX) {
  struct Ports final : PinSink {
    void set_pins(Picoseconds /*time*/, const PinLevels& levels) override {
      for (const Pin x : {pin::XA, pin::XB}) seen.insert({levels[x], levels[x + 1], levels[x + 2]});
    }
    std::set<std::array<int, 3>> seen;
  };
  for (const bool corrected : {false, true}) {
    const Panel panel = shifting("xga-8bit", true, corrected);
    Ports ports;
    const Picture orange = painted(panel, [](int dot, int) { return std::array{255, 128, 0}[dot % 3]; });
    make_controller(panel)->send_pins(orange, 0, ports);
    EXPECT_EQ(ports.seen, (std::set<std::array<int, 3>>{{0, 0, 0}, {255, 128, 0}}));
  }
}

// The LH1549 knows no colours: its table reverses single bits.
TEST(LeftShift, ReversesTheDotsOfAnStnPanel) {
  const auto held = [](const std::string& level) {
    const Panel panel = panel_with("cstn-qvga", {"glass.rows=8", "source.pins.SHL=" + level});
    return first_row_held(panel, DrivePath::pin, noise(panel, 5));
  };
  std::vector<int> left = held("L");
  std::ranges::reverse(left);
  EXPECT_EQ(left, held("H"));
}

}  // namespace
}  // namespace panelscope::test
