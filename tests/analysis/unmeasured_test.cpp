// Panels on which a meter has nothing to read, and must not give a figure that passes a bound.
#include <gmock/gmock.h>

#include "engine/analysis/meters/measurement.hpp"
#include "tests/support/rig.hpp"

namespace panelscope::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Measurement measured_on(Meter meter, const std::string& name, std::vector<std::string> settings) {
  // A thin crystal comes to rest sooner.
  settings.insert(settings.begin(), {"glass.columns=24", "cell.gamma1_mpas=30"});
  Simulator simulator(backend(), panel_with(name, settings));
  return measure(meter, simulator);
}

std::vector<std::string> absent_keys(const Measurement& measurement) {
  std::vector<std::string> keys;
  for (const Measurement::Figure& figure : measurement.figures) {
    EXPECT_EQ(figure.why_not.empty(), figure.value.has_value()) << figure.key;
    if (!figure.value) keys.push_back(figure.key);
  }
  return keys;
}

TEST(Unmeasured, GlassWithoutDriveGivesNoFigureOnAnyMeter) {
  for (const Meter meter : {Meter::gamma, Meter::response, Meter::flicker, Meter::crosstalk}) {
    const Measurement dead = measured_on(meter, "stn-qvga", {"bias.v0_v=0"});
    EXPECT_EQ(absent_keys(dead).size(), dead.figures.size()) << dead.title;
    EXPECT_THAT(dead.remarks(), ElementsAre(HasSubstr("shows no picture"))) << dead.title;
    EXPECT_THAT(measurement_svg(dead), testing::Not(testing::ContainsRegex("[\", >-](nan|inf)")))
        << dead.title;
    EXPECT_THAT(measured_on(meter, "stn-qvga", {}).remarks(), IsEmpty()) << dead.title;
  }
}

TEST(Unmeasured, DeadRowsTakeAwayTheFiguresThatAreReadFromThem) {
  // The last of three gate drivers never starts.
  const std::vector<std::string> settings{"faults.broken_gate_link=2"};
  EXPECT_THAT(absent_keys(measured_on(Meter::gamma, "xga-8bit", settings)), Contains("gamma"));
  const Measurement crosstalk = measured_on(Meter::crosstalk, "xga-8bit", settings);
  EXPECT_THAT(absent_keys(crosstalk), ElementsAre("vertical_percent"));
  EXPECT_THAT(crosstalk.notes, ElementsAre("33.3 % of the glass shows no picture"));
}

TEST(Unmeasured, AnInvertedPictureHasNoGammaAndDefeatsTheFlickerPattern) {
  const std::vector<std::string> settings{"vcom.level_v=5.54"};
  const Measurement gamma = measured_on(Meter::gamma, "av-wide", settings);
  EXPECT_THAT(absent_keys(gamma), ElementsAre("gamma"));
  EXPECT_LT(gamma.figures[1].value.value(), 1);
  EXPECT_THAT(gamma.notes, Contains(HasSubstr("inverted")));
  EXPECT_THAT(absent_keys(measured_on(Meter::flicker, "av-wide", settings)), Contains("contrast_percent"));
}

TEST(Unmeasured, TwoGreysHaveNoGammaAndOnlyTheirRealStepsCount) {
  const std::vector<std::string> settings{"timing.gray_levels=2"};
  EXPECT_THAT(absent_keys(measured_on(Meter::gamma, "stn-qvga", settings)),
              ElementsAre("gamma", "mean_lightness_error"));
  const Measurement response = measured_on(Meter::response, "stn-qvga", settings);
  ASSERT_THAT(absent_keys(response), IsEmpty());
  // Two of the five levels are black and three are white, which makes six rises and six falls.
  EXPECT_THAT(response.notes, ElementsAre(HasSubstr("8 of the 20 steps")));
  EXPECT_NEAR(*response.figures[2].value / (*response.figures[0].value + *response.figures[1].value), 0.5,
              0.03);
  EXPECT_THAT(measurement_csv(response), HasSubstr("\n0,64,\n"));
}

}  // namespace
}  // namespace panelscope::test
