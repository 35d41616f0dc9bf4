#include <gmock/gmock.h>

#include "tests/glass/shown.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

FloatImage after_noise(Simulator& simulator) {
  for (int frame = 0; frame < 6; ++frame) simulator.step(noise(simulator.panel(), frame));
  return values_of(simulator, View::light);
}

TEST(Simulator, SameCaptureTwiceIsIdenticalByEitherPathAndAfterAReset) {
  for (const char* name : {"xga-8bit", "av-delta", "cstn-vga"}) {
    const Panel panel = narrow(name, {"timing.dither=true"});
    Simulator first(backend(), panel);
    Simulator second(backend(), panel, DrivePath::pin);
    const FloatImage light = after_noise(first);
    EXPECT_TRUE(after_noise(second) == light) << name;
    first.reset();
    EXPECT_TRUE(after_noise(first) == light) << name;
  }
}

TEST(Simulator, NewSettingsKeepTheCrystalsState) {
  const Panel panel = narrow("xga-8bit");
  Simulator simulator(backend(), panel);
  const FloatImage before = after_noise(simulator);
  // More lines make the glass take new buffers.
  for (const char* setting : {"vcom.offset_mv=200", "timing.blank_lines=200", "timing.inversion=column"}) {
    simulator.set_panel(narrow("xga-8bit", {setting}));
    EXPECT_TRUE(values_of(simulator, View::light) == before) << setting;
  }
}

TEST(Simulator, AnotherKindOfPanelStartsCold) {
  Simulator simulator(backend(), narrow("xga-8bit"));
  for (const char* name : {"stn-qvga", "av-wide", "xga-6bit"}) {
    after_noise(simulator);
    simulator.set_panel(narrow(name));
    Simulator fresh(backend(), narrow(name));
    EXPECT_TRUE(values_of(simulator, View::light) == values_of(fresh, View::light)) << name;
  }
}

TEST(Simulator, DefaultSettlingLeavesTheCrystalAtRest) {
  for (const char* name : {"xga-8bit", "vga-6bit"}) {
    const Panel panel = narrow(name);
    Simulator simulator(backend(), panel);
    simulator.settle(noise(panel, 1));
    const Picture settled = picture_of(simulator);
    simulator.settle(noise(panel, 1), 40);
    const Picture later = picture_of(simulator);
    int worst = 0;
    for (std::size_t i = 0; i < later.rgb.size(); ++i)
      worst = std::max(worst, std::abs(later.rgb[i] - settled.rgb[i]));
    EXPECT_LE(worst, 1) << name;
  }
}

TEST(Simulator, OddSizesShowEachPixelInItsPlace) {
  for (const char* name : {"xga-8bit", "av-delta", "stn-qvga", "cstn-qvga"}) {
    for (const auto& [columns, rows] : {std::pair{8, 8}, {101, 37}}) {
      // Blank lines keep the duty of a passive matrix.
      const Panel panel =
          panel_with(name, {"glass.columns=" + std::to_string(columns), "glass.rows=" + std::to_string(rows),
                            "timing.blank_lines=" + std::to_string(240 - rows)});
      const auto is_white = [](int x, int y) { return (x / 2 + y) % 3 == 0; };
      const FloatImage light = at_rest(
          panel, painted(panel, [&](int dot, int y) { return is_white(dot / 3, y) ? 255 : 0; }), View::light);
      const float middle = (light.at(0, 0, 1) + light.at(2, 0, 1)) / 2;
      for (int y = 0; y < rows; ++y) {
        for (int x = 0; x < columns; ++x)
          ASSERT_EQ(light.at(x, y, 1) > middle, is_white(x, y))
              << name << " " << columns << ": " << x << ", " << y;
      }
    }
  }
}

TEST(Simulator, EachWatcherSeesEveryStepForAsLongAsItsWatchLives) {
  Simulator simulator(backend(), narrow("vga-6bit"));
  std::string seen;
  const auto letter = [&](char own) {
    return simulator.watch([&seen, own](const Simulator::Step&) { seen += own; });
  };
  const Simulator::Watch first = letter('a');
  Simulator::Watch second = letter('b');
  simulator.step(flat(simulator.panel(), 0));
  second.reset();
  simulator.step(flat(simulator.panel(), 0));
  EXPECT_EQ(seen, "aba");
}

TEST(Simulator, PictureOfAnotherSizeIsRefused) {
  Simulator simulator(backend(), narrow("vga-6bit"));
  EXPECT_THAT(error_of([&] { simulator.step(Picture(10, 10)); }), testing::HasSubstr("48x480, not 10x10"));
}

}  // namespace
}  // namespace panelscope::test
