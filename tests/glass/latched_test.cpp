// Noise through the controller, the chips and the shaders, at each panel's full size.
#include <gtest/gtest.h>

#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

/// Calls `check` with the latched view of two frames, which have opposite polarities, by each path.
void for_each_latched(const Panel& panel, const Picture& picture,
                      const std::function<void(const Picture&)>& check) {
  Simulator simulator(backend(), panel);
  for (const DrivePath path : {DrivePath::pin, DrivePath::line}) {
    SCOPED_TRACE(panel.name + " by " + std::string(kDrivePathNames[path]));
    simulator.set_path(path);
    for (int frame = 0; frame < 2; ++frame) {
      simulator.step(picture);
      check(picture_of(simulator, View::latched));
    }
  }
}

void expect_latched(const Panel& panel, const Picture& sent, const std::function<int(int)>& level_of) {
  Picture expected = sent;
  std::ranges::transform(sent.rgb, expected.rgb.begin(), level_of);
  for_each_latched(panel, sent, [&](const Picture& latched) { EXPECT_TRUE(latched == expected); });
}

int upper_six_bits(int value) { return static_cast<int>(std::lround((value >> 2) * 255.0 / 63)); }

TEST(Latched, EightBitPanelsGiveNoiseBackExactly) {
  for (const char* name : {"xga-8bit", "sxga-8bit", "wvga-tn", "xga-va", "xga-ips"}) {
    const Panel panel = panel_with(name);
    expect_latched(panel, noise(panel, 1), [](int value) { return value; });
  }
}

TEST(Latched, StripesThatStartWithBlueKeepThePictureAndShowItInTheirOwnOrder) {
  const Panel panel = narrow("xga-8bit", {"glass.filter=bgr"});
  expect_latched(panel, noise(panel, 1), [](int value) { return value; });
  Simulator simulator(backend(), panel);
  simulator.settle(painted(panel, [](int dot, int) { return dot % 3 == 0 ? 255 : 0; }));
  const Picture enlarged = picture_of(simulator, View::light, 6);
  EXPECT_LT(enlarged.at(60, 60, 0), 40);
  EXPECT_GT(enlarged.at(64, 60, 0), 200);
}

TEST(Latched, SixBitPanelsGiveTheUpperBitsBackExactly) {
  for (const Panel& panel : {panel_with("xga-6bit"), panel_with("sxga-6bit"), panel_with("vga-6bit"),
                             panel_with("svga-6bit"), narrow("vga-6bit", {"timing.polarity_by=data"})})
    expect_latched(panel, noise(panel, 2), upper_six_bits);
}

TEST(Latched, SetBitIsDarkOnMonoStnAndLitOnColour) {
  for (const char* name : {"stn-qvga", "stn-hvga", "cstn-qvga", "cstn-vga"}) {
    const Panel panel = panel_with(name);
    const Picture source = noise(panel, 3);
    const Picture bits = painted(
        panel, [&](int dot, int y) { return source.row(y)[panel.color() ? dot : dot / 3] % 2 * 255; });
    expect_latched(panel, bits, [&](int value) { return panel.color() ? value : 255 - value; });
  }
}

Volts worst_video_error(const Panel& panel) {
  const std::vector<Volts> curve = gamma_levels(panel, chips::Polarity::positive);
  const Picture sent = noise(panel, 4);
  Volts worst = 0;
  for_each_latched(panel, sent, [&](const Picture& latched) {
    for (std::size_t i = 0; i < sent.rgb.size(); ++i)
      worst = std::max(worst, std::abs(curve[latched.rgb[i]] - curve[sent.rgb[i]]));
  });
  return worst;
}

TEST(Latched, AnalogPanelsAreWithinTheDatasheetsDeviationIfTheVideoSettles) {
  for (const char* name : {"av-wide", "av-delta"}) {
    EXPECT_LE(worst_video_error(panel_with(name)), 0.020) << name;
    EXPECT_GT(worst_video_error(panel_with(name, {"timing.video_bandwidth_mhz=2"})), 0.1) << name;
  }
}

}  // namespace
}  // namespace panelscope::test
