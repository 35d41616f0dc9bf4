#include <gmock/gmock.h>

#include <cmath>

#include "engine/analysis/tuning.hpp"
#include "engine/panel/limits.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

Panel slim(const std::string& name, std::vector<std::string> settings = {}) {
  settings.emplace_back("glass.columns=48");
  return panel_with(name, settings);
}

double flat_luminance(Simulator& simulator, int level) {
  Picture picture(simulator.panel().glass.columns, simulator.panel().glass.rows);
  std::ranges::fill(picture.rgb, level);
  simulator.reset();
  simulator.settle(picture);
  return mean_luminance(simulator.glass().light(View::mean, probe_spot(simulator.panel())));
}

TEST(Gamma, EveryTftPanelMeasuresTwoPointTwo) {
  for (const char* name :
       {"xga-8bit", "sxga-8bit", "xga-6bit", "sxga-6bit", "vga-6bit", "svga-6bit", "av-wide", "av-delta"}) {
    Simulator simulator(device(), slim(name));
    const GammaReading reading = measure_gamma(simulator);
    EXPECT_NEAR(reading.gamma, 2.2, 0.1) << name;
    EXPECT_GT(reading.contrast, 300) << name;
  }
}

TEST(Gamma, FlatFieldsFollowThePowerLawAndAgreeWithTheMeter) {
  for (const auto& [name, codes] : {std::pair("xga-8bit", 256), std::pair("vga-6bit", 64)}) {
    Simulator simulator(device(), slim(name));
    const GammaReading reading = measure_gamma(simulator);
    ASSERT_EQ(reading.levels.size(), codes);
    const double white = flat_luminance(simulator, 255);
    for (const int code : {codes / 4, codes / 2, 3 * codes / 4}) {
      const double flat = flat_luminance(simulator, code * 256 / codes);
      EXPECT_NEAR(std::log(flat / white) / std::log(code / (codes - 1.0)), 2.2, 0.1) << name << " " << code;
      EXPECT_NEAR(reading.levels[code].luminance / flat, 1, 0.01) << name << " " << code;
    }
  }
}

TEST(Gamma, AReferenceOutOfOrderMakesStepsGoBackwards) {
  Simulator simulator(device(), slim("vga-6bit", {"source.references.V5=2.95"}));
  // V4 is code 23 and V5 is code 31.
  EXPECT_THAT(measure_gamma(simulator).backward_steps, testing::ElementsAre(24, 25, 26, 27, 28, 29, 30, 31));
}

TEST(Tuning, VcomFrom200MillivoltsOffCutsFlickerTenfoldAndFindsTheCalibratedLevel) {
  for (const char* name : {"xga-8bit", "vga-6bit", "av-delta"}) {
    const Panel panel = slim(name, {"vcom.offset_mv=200"});
    Simulator simulator(device(), panel);
    const VcomTuning tuning = tune_vcom(simulator);
    EXPECT_GT(tuning.flicker_before_percent, 5) << name;
    EXPECT_LT(tuning.flicker_after_percent, tuning.flicker_before_percent / 10) << name;
    EXPECT_NEAR(tuning.panel.vcom_v(), panel.vcom.level_v, 0.01) << name;
  }
}

TEST(Tuning, GammaFitsAnotherMaterialWithinHalfALightnessUnitAndTheDatasheet) {
  Simulator simulator(device(), slim("xga-8bit", {"cell.eps_parallel=11", "cell.eps_perpendicular=3.6",
                                                  "cell.k11_pn=11", "cell.k33_pn=16"}));
  const GammaTuning tuning = tune_gamma(simulator);
  EXPECT_GT(tuning.before.mean_lightness_error, 10);
  EXPECT_LT(tuning.after.mean_lightness_error, 0.5);
  EXPECT_THAT(check_panel(tuning.panel), testing::IsEmpty());
  // Kickback is allowed for: without that, black and white would be left 300 mV apart.
  for (const int code : {32, 128, 224}) EXPECT_NEAR(tuning.after.levels[code].dc_v, 0, 0.02) << code;
}

TEST(Tuning, GammaReachesTheSrgbCurve) {
  Simulator simulator(device(), slim("vga-6bit", {"target.curve=srgb"}));
  tune_gamma(simulator);
  // Code 8 of 63: 0.0147 by sRGB, and 0.0107 by a power of 2.2.
  EXPECT_NEAR(flat_luminance(simulator, 32) / flat_luminance(simulator, 255), 0.0147, 0.0015);
}

TEST(Tuning, APassiveMatrixIsRefused) {
  Simulator simulator(device(), panel_with("stn-qvga"));
  EXPECT_THAT(error_of([&] { tune_vcom(simulator); }), testing::HasSubstr("no Vcom"));
  EXPECT_THAT(error_of([&] { tune_gamma(simulator); }), testing::HasSubstr("no gamma references"));
}

}  // namespace
}  // namespace panelscope::test
