#include <gtest/gtest.h>

#include "engine/base/color.hpp"
#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

Settings ideal_electrodes() { return {"electrodes.ito_ohm_per_square=0", "electrodes.driver_kohm=0"}; }

double luminance_in(const FloatImage& light, Area area) {
  return luminance(mean_of(light, area, 0), mean_of(light, area, 1), mean_of(light, area, 2));
}

TEST(PassiveMatrix, OnOverOffRmsMeetsAltPleshko) {
  for (const auto& [name, rows] : {std::pair{"stn-qvga", 240}, {"stn-qvga", 64}, {"cstn-vga", 480}}) {
    Settings settings = ideal_electrodes();
    const double root = std::sqrt(rows == 480 ? 240 : rows);
    settings.insert(settings.end(),
                    {"glass.rows=" + std::to_string(rows), "bias.ratio=" + std::to_string(root + 1)});
    const Panel panel = narrow(name, settings);
    Simulator simulator(backend(), panel);
    simulator.settle(painted(panel, [](int dot, int y) { return (dot / 3 + y) % 2 * 255; }), 2);
    const FloatImage rms = values_of(simulator, View::voltage);
    for (const int y : {0, 11, rows - 1}) {
      const auto [off, on] = std::minmax({rms.at(10, y, 1), rms.at(11, y, 1)});
      EXPECT_NEAR(on / off / std::sqrt((root + 1) / (root - 1)), 1, 0.001) << name << " row " << y;
    }
  }
}

TEST(PassiveMatrix, StripedBlockShadowsItsOwnColumnsUnlessResistanceIsZero) {
  const auto shadows = [](const Panel& panel) {
    const FloatImage plain = at_rest(panel, flat(panel, 0), View::mean);
    const FloatImage striped = at_rest(
        panel, block_on(panel, 0, {140, 40, 40, 120}, [](int, int y) { return y % 2 * 255; }), View::mean);
    const auto change = [&](Area area) {
      return std::abs(luminance_in(striped, area) / luminance_in(plain, area) - 1);
    };
    return std::pair(change({145, 180, 30, 40}), change({60, 180, 30, 40}));
  };
  const auto [below, beside] = shadows(panel_with("stn-qvga"));
  EXPECT_GT(below, 0.01);
  EXPECT_GT(below, 3 * beside);
  EXPECT_LT(shadows(panel_with("stn-qvga", ideal_electrodes())).first, 1e-3);
}

TEST(PassiveMatrix, BlackOnWhiteHasAContrastOfAtLeastThree) {
  for (const char* name : {"stn-qvga", "stn-hvga", "cstn-qvga", "cstn-vga"}) {
    const Panel panel = panel_with(name);
    const Area block{140, 100, 40, 40};
    const FloatImage light =
        at_rest(panel, block_on(panel, 255, block, [](int, int) { return 0; }), View::mean);
    EXPECT_GE(luminance_in(light, {200, 100, 40, 40}) / luminance_in(light, block), 3) << name;
  }
}

TEST(PassiveMatrix, ContrastControlDarkensAMonoPanel) {
  const auto white_at = [](double share) {
    Panel panel = narrow("stn-qvga");
    panel.bias.v0_v *= share;
    return luminance_in(at_rest(panel, flat(panel, 255), View::mean), {8, 100, 32, 32});
  };
  EXPECT_LT(white_at(1.1), white_at(1) / 2);
}

TEST(PassiveMatrix, ABlockThatFlipsWithThePolarityLeavesIonsInItsColumns) {
  // Rows 0, 2, ... of the block are set in one frame and the others in the next, as line inversion goes.
  const auto streak = [](int flips) {
    const Panel panel = narrow("stn-qvga", {"timing.inversion=line", "sticking.time_lapse=200"});
    Simulator simulator(backend(), panel);
    for (int frame = 0; frame < 300; ++frame)
      simulator.step(
          block_on(panel, 255, {16, 40, 16, 160}, [=](int, int y) { return (y + flips * frame) % 2 * 255; }));
    const auto below = [&](View view) { return mean_of(values_of(simulator, view), {20, 210, 8, 20}); };
    return std::pair(below(View::dc), below(View::voltage));
  };
  const auto [no_dc_v, plain_v] = streak(0);
  const auto [dc_v, streaked_v] = streak(1);
  EXPECT_NEAR(no_dc_v, 0, 0.02);
  EXPECT_NEAR(std::abs(dc_v), 24.4 / 16.49 * 160 / 240, 0.02);
  // The ions cancel 0.3 of the DC, which leaves 0.7 of it in the mean square.
  EXPECT_NEAR(streaked_v, std::sqrt(plain_v * plain_v - (1 - 0.7 * 0.7) * dc_v * dc_v), 0.005);
}

TEST(PassiveMatrix, FrameRateGreysRiseInOrderAndShimmer) {
  const Panel panel = narrow("stn-qvga");
  double darker = 0;
  for (const int gray : {0, 85, 170, 255}) {
    const FloatImage light = at_rest(panel, flat(panel, gray), View::light);
    const double shown = luminance_in(light, {8, 100, 30, 30});
    EXPECT_GT(shown, 1.01 * darker) << gray;
    darker = shown;
    std::vector<float> row;
    for (int x = 8; x < 23; ++x) row.push_back(light.at(x, 100, 1));
    const auto [low, high] = std::ranges::minmax(row);
    EXPECT_EQ(high / low > 1.01, gray % 255 != 0) << gray << ": " << high / low;
  }
}

}  // namespace
}  // namespace panelscope::test
