#include "engine/glass/model/quick_model.hpp"

#include <gtest/gtest.h>

#include "engine/base/color.hpp"
#include "tests/support/rig.hpp"

namespace panelscope {
namespace {

TEST(QuickModel, TheGammaCurveIsWithinTwoPercentOfWhiteOfWhatTheShadersShow) {
  for (const char* name : {"xga-8bit", "vga-6bit"}) {
    const Panel panel = test::panel_with(name, {"glass.columns=32", "glass.rows=16"});
    Simulator simulator(test::backend(), panel);
    const auto shown = [&](int level) {
      open_input("pattern:gray:" + std::to_string(level), panel)->settle(simulator, 60);
      const FloatImage light = simulator.glass().light(View::mean, Viewport::whole(panel));
      return luminance(light.at(16, 8, 0), light.at(16, 8, 1), light.at(16, 8, 2));
    };
    const std::vector<double> curve = QuickModel(*simulator.model()).gamma_curve().luminance;
    const double white = shown(255);
    for (const int level : {64, 128, 192})
      EXPECT_NEAR(curve[level * curve.size() / 256], shown(level) / white, 0.02) << name << " at " << level;
  }
}

}  // namespace
}  // namespace panelscope
