// Nominal white, on cells that are dark where they should be white.
#include <gmock/gmock.h>

#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

/// The light of a pixel whose dots are all in one state.
double brightest_channel(const LinearRgb& rgb) { return std::max({rgb.r, rgb.g, rgb.b}); }

LinearRgb light_in_state(const GlassModel& model, double state) {
  LinearRgb sum{};
  for (int filter = 0; filter < (model.panel.color() ? 3 : 1); ++filter) {
    for (int channel = 0; channel < 3; ++channel) sum[channel] += model.light->light(filter, state)[channel];
  }
  return sum;
}

TEST(NominalWhite, ParallelPolarizersMakeATnPanelShowTheNegative) {
  const Panel panel = narrow("xga-8bit", {"glass.rows=16", "cell.analyzer_deg=0"});
  Simulator simulator(backend(), panel);
  // With no field, Gooch and Tarry's sin^2(pi/2 sqrt(1 + u^2)) / (1 + u^2) passes, where u = 2 x 388 nm / 550
  // nm.
  EXPECT_NEAR(values_of(simulator, View::light).at(0, 0, 1), 0.057, 0.015);
  simulator.settle(flat(panel, 0));
  for (int channel = 0; channel < 3; ++channel)
    EXPECT_NEAR(mean_of(values_of(simulator, View::mean), {0, 0, 48, 16}, channel), 1, 0.02);
  EXPECT_THAT(simulator.notes(), testing::ElementsAre(testing::HasSubstr("dark at optics.white_v")));
}

TEST(NominalWhite, NoStateIsFarBrighterWhereItHadToBeMoved) {
  const std::vector<std::pair<std::string, Settings>> cases{
      {"xga-8bit", {"cell.analyzer_deg=30"}},
      {"xga-8bit", {"cell.polarizer_deg=90", "optics.view_vertical_deg=5"}},
      {"xga-8bit", {"cell.twist_deg=0", "cell.polarizer_deg=45", "cell.analyzer_deg=135", "cell.gap_um=5.7"}},
      {"xga-8bit", {"optics.white_v=5"}},
      {"stn-qvga", {"temperature_c=60"}},
      {"cstn-qvga", {"cell.analyzer_deg=40"}},
      {"cstn-qvga", {"temperature_c=0"}}};
  for (const auto& [name, settings] : cases) {
    const GlassModel model(panel_with(name, settings));
    double peak = 0;
    for (int i = 0; i <= 200; ++i) peak = std::max(peak, brightest_channel(light_in_state(model, i / 200.0)));
    EXPECT_TRUE(model.light->dark_at_white_v()) << settings[0];
    EXPECT_GT(peak, 0.99) << settings[0];
    EXPECT_LT(peak, 1.3) << settings[0];
  }
}

TEST(NominalWhite, StaysAtItsVoltageWhereTheDriveReachesNothingMuchBrighter) {
  const std::vector<std::pair<std::string, Settings>> cases{
      {"xga-8bit", {"cell.gap_um=1"}},        {"xga-8bit", {"cell.gap_um=6.5"}},
      {"xga-8bit", {"cell.analyzer_deg=60"}}, {"stn-qvga", {"temperature_c=45"}},
      {"cstn-qvga", {"temperature_c=15"}},    {"cstn-qvga", {"bias.v0_v=50"}}};
  for (const auto& [name, settings] : cases) {
    const GlassModel model(panel_with(name, settings));
    const LinearRgb white = light_in_state(model, model.cell->static_state(model.panel.optics.white_v));
    EXPECT_NEAR(brightest_channel(white), 1, 0.01) << settings[0];
    EXPECT_THAT(model.notes, testing::Each(testing::HasSubstr("V0 does not fit"))) << settings[0];
  }
}

TEST(NominalWhite, FollowsAChangeOfTheDriveAsAFreshModelDoes) {
  const GlassModel weak(panel_with("cstn-qvga", {"temperature_c=15"}));
  const GlassModel strong(panel_with("cstn-qvga", {"temperature_c=15", "bias.v0_v=26"}), &weak);
  EXPECT_TRUE(strong.light->dark_at_white_v());
  EXPECT_FALSE(GlassModel(weak.panel, &strong).light->dark_at_white_v());
}

TEST(NominalWhite, ACellThatPassesNoLightIsDark) {
  // An untwisted crystal along one of two crossed polarizers does nothing to the light.
  const GlassModel model(panel_with("xga-8bit", {"cell.twist_deg=0"}));
  for (const double state : {0.0, 0.5, 1.0}) EXPECT_LT(model.luminance_at(state), 0.05);
}

}  // namespace
}  // namespace panelscope::test
