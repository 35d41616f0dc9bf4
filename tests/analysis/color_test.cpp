// The colour and viewing meters, and the colour tables.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "engine/analysis/meters/color_meter.hpp"
#include "engine/analysis/tuners/tuning.hpp"
#include "tests/glass/shown.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using Figures = std::vector<Measurement::Figure>;

Figures figures_on(Meter meter, const Panel& panel) {
  Simulator simulator(backend(), panel);
  return measure(meter, simulator).figures;
}

double value_in(const Figures& figures, std::string_view key) {
  return figure_of(figures, key).value.value();
}

/// u' and v' of a whole field, by sRGB's published matrix.
glm::dvec2 field_uv(const Panel& panel, int level) {
  Simulator simulator(backend(), panel);
  simulator.settle(flat(panel, level));
  const FloatImage light = values_of(simulator, View::mean);
  const auto [r, g, b] = std::array{mean_of(light, {16, 96, 16, 16}, 0), mean_of(light, {16, 96, 16, 16}, 1),
                                    mean_of(light, {16, 96, 16, 16}, 2)};
  const double x = 0.4124 * r + 0.3576 * g + 0.1805 * b;
  const double y = 0.2126 * r + 0.7152 * g + 0.0722 * b;
  return glm::dvec2(4 * x, 9 * y) / (x + 15 * y + 3 * (0.0193 * r + 0.1192 * g + 0.9505 * b));
}

double field_drift(const Panel& panel, int level) {
  const glm::dvec2 apart = field_uv(panel, level) - field_uv(panel, 255);
  return std::hypot(apart.x, apart.y);
}

TEST(ColorMeter, ABalancedPanelHasSrgbsWhiteAndItsDriftIsThatOfAWholeField) {
  const Panel panel = narrow("xga-8bit");
  const Figures figures = figures_on(Meter::color, panel);
  EXPECT_NEAR(value_in(figures, "white.x"), 0.3127, 0.002);
  EXPECT_NEAR(value_in(figures, "white.y"), 0.3290, 0.002);
  // Its primaries are clipped to sRGB, and diluted by the black of the other two.
  EXPECT_THAT(value_in(figures, "gamut_percent"), testing::AllOf(testing::Gt(95), testing::Le(100)));
  EXPECT_NEAR(value_in(figures, "gray_drift_uv"), field_drift(panel, 64), 0.001);
}

TEST(ColorMeter, AMonoPanelHasNoPrimaries) {
  const Figures figures = figures_on(Meter::color, narrow("stn-qvga"));
  EXPECT_THAT(figure_of(figures, "gamut_percent").why_not, testing::HasSubstr("no colour filters"));
  EXPECT_FALSE(figure_of(figures, "red.x").value);
  EXPECT_GT(value_in(figures, "white.y"), 0.36);
}

TEST(ColorTuning, KeepsGreysNeutralAndOnTheCurveOnSixAndEightBits) {
  for (const char* name : {"xga-8bit", "xga-6bit", "vga-6bit", "xga-va"}) {
    SCOPED_TRACE(name);
    Simulator simulator(backend(), narrow(name));
    const GammaTuning tuning = tune_color(simulator);
    ASSERT_TRUE(tuning.reached()) << tuning.why_not;
    fmt::print("{}: drift {:.4f} before, {:.4f} after\n", name, grey_drift_uv(tuning.before),
               grey_drift_uv(tuning.after));
    EXPECT_GT(grey_drift_uv(tuning.before), 0.03);
    EXPECT_EQ(tuning.after.levels.size(), 256);
    EXPECT_LE(grey_drift_uv(tuning.after), 0.005);
    EXPECT_LT(tuning.after.mean_lightness_error, 0.3);
    for (const int level : {64, 67, 131, 252}) EXPECT_LE(field_drift(tuning.panel, level), 0.005) << level;
  }
}

TEST(ColorTuning, FollowsNewReferencesAndNeedsADigitalController) {
  Simulator simulator(backend(), narrow("xga-monitor", {"target.gamma=2.6"}));
  const GammaTuning tuning = tune_gamma(simulator);
  EXPECT_NEAR(tuning.after.gamma.value(), 2.6, 0.03);
  EXPECT_LE(grey_drift_uv(tuning.after), 0.005);
  Simulator analog(backend(), narrow("av-wide"));
  EXPECT_THAT(error_of([&] { tune_color(analog); }), testing::HasSubstr("no digital timing controller"));
}

// The meter clips no colour, so it is held against panels that clip none either.
TEST(ViewingMeter, AgreesWithTheSimulatedLightFromThatDirection) {
  for (const char* name : {"xga-monitor", "xga-va"}) {
    Simulator simulator(backend(), narrow(name));
    const Measurement m = measure(Meter::viewing, simulator);
    for (const auto& [column, setting] :
         {std::pair("down", "optics.view_vertical_deg=-40"), {"right", "optics.view_horizontal_deg=40"}}) {
      Simulator aside(backend(), narrow(name, {setting}));
      const auto middle_under = [&](int level) {
        aside.settle(flat(aside.panel(), level));
        return mean_luminance(aside.glass().light(View::mean, probe_spot(aside.panel())));
      };
      const double seen = middle_under(255) / middle_under(0);
      EXPECT_NEAR(m.table.series(column, 0).y[10] / seen, 1, 0.02) << name << ' ' << column;
    }
  }
}

// A wide-view film takes a TN's horizontal cone from about 90 to 140 degrees. VA and IPS modules state 80 or
// more.
TEST(ViewingMeter, ConesAreThoseOfRealModules) {
  const auto across = [](const Figures& figures) {
    return value_in(figures, "left_deg") + value_in(figures, "right_deg");
  };
  EXPECT_NEAR(across(figures_on(Meter::viewing, narrow("xga-8bit"))), 90, 10);
  EXPECT_NEAR(across(figures_on(Meter::viewing, narrow("xga-monitor"))), 140, 10);
  for (const char* name : {"xga-va", "xga-ips"}) {
    const Figures figures = figures_on(Meter::viewing, narrow(name));
    EXPECT_GE(std::min({across(figures) / 2, value_in(figures, "up_deg"), value_in(figures, "down_deg")}), 80)
        << name;
  }
}

}  // namespace
}  // namespace panelscope::test
