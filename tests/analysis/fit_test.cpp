// Fits to a datasheet's figures, to readings that a formula made, and to four real panels.
#include "engine/analysis/fit/fit.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <glm/exponential.hpp>

#include "engine/analysis/meters/measurement.hpp"
#include "engine/analysis/tuners/tuning.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/modules/limits.hpp"
#include "tests/glass/shown.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

PanelFit fitted(const Panel& panel, const std::vector<std::string>& wants,
                const Readings* readings = nullptr) {
  Simulator simulator(backend(), panel);
  return fit_panel(simulator, readings, parse_wants(wants));
}

TEST(Fit, MeetsADatasheetAsTheMetersReadIt) {
  for (const char* name : {"tft-800x480", "xga-ips"}) {
    SCOPED_TRACE(name);
    const PanelFit fit = fitted(narrow(name), {"contrast=700:1", "response_ms=10+15", "white_x=0.30",
                                               "white_y=0.32", "ntsc_percent=45%", "gamma=2.4"});
    ASSERT_TRUE(fit.reached()) << fit.why_not;
    Simulator simulator(backend(), fit.panel);
    std::vector<Measurement::Figure> figures;
    for (const Meter meter : {Meter::gamma, Meter::color})
      std::ranges::copy(measure(meter, simulator).figures, std::back_inserter(figures));
    const auto value = [&](std::string_view key) { return figure_of(figures, key).value.value(); };
    EXPECT_NEAR(value("contrast") / 700, 1, 0.1);
    EXPECT_NEAR(value("white.x"), 0.30, 0.005);
    EXPECT_NEAR(value("white.y"), 0.32, 0.005);
    EXPECT_NEAR(value("gamut_percent"), 45 / 0.708, 2);
    EXPECT_NEAR(value("gamma"), 2.4, 0.06);
    const ResponseReading response = measure_response(simulator, {}, {0, 128, 255});
    EXPECT_NEAR((response.step(0, 255).ms.value() + response.step(255, 0).ms.value()) / 25, 1, 0.1);
    EXPECT_THAT(check_panel(fit.panel), testing::IsEmpty());
    EXPECT_FALSE(fit.panel.color_table.used());
  }
}

TEST(Fit, ReachesTimesBelowAFrameByALowerWhiteOrMoreStorage) {
  const PanelFit tn = fitted(narrow("wvga-tn"), {"response_ms=8"});
  EXPECT_TRUE(tn.reached()) << tn.why_not;
  EXPECT_GT(tn.panel.target.white_v, 0);
  const PanelFit va = fitted(narrow("xga-va"), {"response_ms=14"});
  EXPECT_TRUE(va.reached()) << va.why_not;
  EXPECT_GT(va.panel.pixel.storage_pf, 0.5);
}

TEST(Fit, SaysWhatPhysicsDoesNotAllowAndStillMeetsTheRest) {
  const PanelFit fit = fitted(narrow("wqvga-tn"), {"contrast=20000", "response_ms=0.5", "white_x=0.32"});
  ASSERT_EQ(fit.outcomes.size(), 3);
  EXPECT_THAT(fit.outcomes[0].why_not, HasSubstr("optics.polarizer_contrast"));
  EXPECT_THAT(fit.outcomes[1].why_not, HasSubstr("cell.gamma1_mpas = 45 and cell.gap_um = 2.5"));
  EXPECT_EQ(fit.outcomes[2].why_not, "");
  EXPECT_FALSE(fit.reached());
}

TEST(Fit, RefusesWhatDoesNotApply) {
  EXPECT_THAT(error_of([] { fitted(narrow("stn-qvga"), {"gamut_percent=50"}); }),
              HasSubstr("no colour filters"));
  EXPECT_THAT(error_of([] { fitted(narrow("cstn-qvga"), {"gamma=2.2"}); }), HasSubstr("no gamma references"));
  EXPECT_THAT(error_of([] { parse_wants(std::vector<std::string>{"contrst=500"}); }),
              HasSubstr("did you mean contrast?"));
  EXPECT_THAT(error_of([] { parse_wants(std::vector<std::string>{"white_x=31"}); }),
              HasSubstr("from 0.01 to 0.85"));
}

/// An ideal display with the primaries of Display P3, a gamma of 2.4 and a contrast of 1000.
Readings ideal_p3(const std::vector<int>& levels) {
  Readings readings{"formula", {}, {}};
  for (const int level : levels) {
    for (const glm::dvec3 mix : {glm::dvec3(1, 0, 0), {0, 1, 0}, {0, 0, 1}, {1, 1, 1}, {1, 0.5, 0}}) {
      const glm::dvec3 light = 0.999 * glm::pow(mix * (level / 255.0), glm::dvec3(2.4)) + 0.001;
      readings.patches.push_back(
          {mix * (1.0 * level),
           {0.4866 * light.r + 0.2657 * light.g + 0.1982 * light.b,
            0.2290 * light.r + 0.6917 * light.g + 0.0793 * light.b, 0.0451 * light.g + 1.0439 * light.b}});
    }
  }
  return readings;
}

TEST(Fit, NeutralGreysOnTnGlassTakeTablesAndAWideGamutKeepsItsNegativeValues) {
  const Readings readings = ideal_p3({0, 32, 64, 96, 128, 160, 192, 224, 255});
  const PanelFit fit = fitted(narrow("xga-8bit"), {}, &readings);
  ASSERT_TRUE(fit.reached()) << fit.why_not;
  EXPECT_TRUE(fit.panel.color_table.used());
  Simulator simulator(backend(), fit.panel);
  EXPECT_LT(errors_against(simulator, ideal_p3({50, 110, 180, 240}).patches).mean, 1.5);
  EXPECT_NEAR(mean_of(at_rest(fit.panel, flat(fit.panel, 255), View::mean), {16, 96, 16, 16}), 1, 0.03);
  // P3's green is (-0.225, 1.042, -0.079) in linear sRGB.
  const FloatImage green =
      at_rest(fit.panel, painted(fit.panel, [](int dot, int) { return dot % 3 == 1 ? 255 : 0; }), View::mean);
  EXPECT_NEAR(mean_of(green, {16, 96, 16, 16}, 0), -0.225, 0.03);
}

TEST(Fit, FindsTheGlassBehindAControllerAndKeepsItsRegisters) {
  const std::vector<std::string> small{"glass.columns=48", "glass.rows=48"};
  const Panel typical = panel_with("st7789-240x320-tn", small);
  const Panel real = changed(typical, set_options(std::vector<std::string>{"cell.eps_parallel=9.5"}));
  Readings readings = ideal_p3({0, 40, 80, 120, 160, 200, 255});
  for (ColorPatch& patch : readings.patches) {
    const FloatImage light =
        at_rest(real, painted(real, [&](int dot, int) { return static_cast<int>(patch.levels[dot % 3]); }),
                View::mean);
    const auto [r, g, b] =
        std::array{mean_of(light, {16, 16, 16, 16}, 0), mean_of(light, {16, 16, 16, 16}, 1),
                   mean_of(light, {16, 16, 16, 16}, 2)};
    patch = {patch.levels,
             {0.4124 * r + 0.3576 * g + 0.1805 * b, 0.2126 * r + 0.7152 * g + 0.0722 * b,
              0.0193 * r + 0.1192 * g + 0.9505 * b}};
  }
  const PanelFit fit = fitted(typical, {}, &readings);
  ASSERT_TRUE(fit.reached()) << fit.why_not;
  EXPECT_GT(fit.errors_before->mean, 4);
  EXPECT_TRUE(fit.panel.controller.fitted && fit.panel.controller.init == typical.controller.init);

  // The bytes that suit the fitted glass suit the real one.
  Simulator simulator(backend(), fit.panel);
  Panel tuned = real;
  tuned.controller.init = tune_gamma(simulator).panel.controller.init;
  simulator.set_panel(tuned);
  EXPECT_LE(measure_gamma(simulator).mean_lightness_error, 1.5);
}

TEST(Fit, ReadingsThatNoPanelGivesAreAMiss) {
  Readings readings = ideal_p3({0, 64, 128, 192, 255});
  for (ColorPatch& patch : readings.patches) std::swap(patch.levels.r, patch.levels.b);
  EXPECT_THAT(fitted(narrow("wqvga-tn"), {}, &readings).why_not,
              HasSubstr("the readings are off by a mean dE76"));
}

struct RealPanel {
  std::string file;
  std::string start;
  /// Whether its maker gave it colour tables, as its greys show.
  bool corrected;
};

std::ostream& operator<<(std::ostream& out, const RealPanel& real) { return out << real.file; }

class RealPanels : public testing::TestWithParam<RealPanel> {};

TEST_P(RealPanels, EachHalfOfTheReadingsPredictsTheOther) {
  if (!outside_data()) GTEST_SKIP() << "PANELSCOPE_OUTSIDE_DATA is not set";
  const Readings all = read_readings(*outside_data() / "panels" / (GetParam().file + ".csv"));
  std::array<Readings, 2> halves;
  for (std::size_t i = 0; i < all.patches.size(); ++i) halves[i % 2].patches.push_back(all.patches[i]);
  for (const int seen : {0, 1}) {
    const PanelFit fit = fitted(narrow(GetParam().start), {}, &halves[seen]);
    Simulator simulator(backend(), fit.panel);
    const ReadingErrors unseen = errors_against(simulator, halves[1 - seen].patches);
    fmt::print("mean dE76: {:.2f} before, {:.2f} fitted, {:.2f} predicted; worst predicted {:.2f}\n",
               fit.errors_before->mean, fit.errors->mean, unseen.mean, unseen.worst);
    EXPECT_LE(unseen.mean, 3);
    EXPECT_EQ(fit.panel.color_table.used(), GetParam().corrected);
  }
}

INSTANTIATE_TEST_SUITE_P(, RealPanels,
                         testing::Values(RealPanel{"tn-laptop-asus-k52jr", "xga-8bit", false},
                                         RealPanel{"tn-laptop-thinkpad-x61", "xga-8bit", false},
                                         RealPanel{"tn-monitor-asus-ve278", "xga-8bit", true},
                                         RealPanel{"ips-laptop-thinkbook-14p", "xga-ips", false}),
                         [](const testing::TestParamInfo<RealPanel>& test) {
                           return test.param.file.substr(test.param.file.rfind('-') + 1);
                         });

}  // namespace
}  // namespace panelscope::test
