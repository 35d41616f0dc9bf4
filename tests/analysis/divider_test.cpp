// The gamma divider, solved again by ngspice with every resistor of every chip.
#include "engine/analysis/tuners/divider.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <sstream>

#include "engine/base/text.hpp"
#include "engine/modules/limits.hpp"
#include "tests/glass/shown.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

/// Node voltages and the supply's current, by their names in upper case.
std::map<std::string, double> operating_point(const std::string& netlist) {
  const Scratch scratch;
  const Outcome outcome = run_shell("ngspice -b " + shell_word(scratch.write("divider.cir", netlist)));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  std::map<std::string, double> values;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) {
    std::string name;
    if (double value = 0; std::istringstream(line) >> name >> value) values.emplace(upper_case(name), value);
  }
  return values;
}

struct Designed {
  GammaTuning tuning;
  DividerDesign design;
};

Designed designed(const std::string& name, ResistorSeries series) {
  Simulator simulator(backend(), narrow(name));
  GammaTuning tuning = tune_gamma(simulator);
  const DividerDesign design = design_divider(simulator, tuning, series);
  return {tuning, design};
}

TEST(Divider, GivesItsReferencesAndItsCurrentInNgspice) {
  for (const char* name : {"xga-8bit", "xga-6bit", "vga-6bit", "xga-va"}) {
    SCOPED_TRACE(name);
    const auto [tuning, design] = designed(name, ResistorSeries::e96);
    ASSERT_TRUE(tuning.reached()) << tuning.why_not;
    const std::map<std::string, double> solved = operating_point(spice_netlist(design.divider, tuning.panel));
    for (const auto& [pin, volts] : tuning.panel.source.references) {
      EXPECT_NEAR(solved.at(pin), volts, 1e-4) << pin;
      EXPECT_NEAR(volts, design.ideal.at(pin), 0.03) << pin;
    }
    EXPECT_NEAR(-1000 * solved.at("VSUPPLY#BRANCH"), design.divider.current_ma(), 1e-3);
    EXPECT_THAT(check_panel(tuning.panel), testing::IsEmpty());
    fmt::print("{}: {:.1f} mA; mean error {:.2f} L*, {:.2f} rounded, {:.2f} at the tolerance\n", name,
               design.divider.current_ma(), design.ideal_error, design.rounded_error, design.tolerance_error);
    EXPECT_LT(design.rounded_error, design.ideal_error + 0.1);
    EXPECT_GT(design.tolerance_error, design.rounded_error + 0.1);
  }
}

TEST(Divider, AllowsForTheDatasheetsTwentyKohmInEachChip) {
  const auto [tuning, design] = designed("xga-8bit", ResistorSeries::e96);
  double upper_string_ohms = 0;
  for (const Divider::Stretch& stretch : std::span(design.divider.stretches).subspan(1, 8))
    upper_string_ohms += 1 / stretch.ladders_siemens;
  EXPECT_NEAR(upper_string_ohms, 20000.0 / 8, 1e-6);
  EXPECT_EQ(design.divider.stretches[9].ladders_siemens, 0) << "nothing joins VH256 and VL256";
  EXPECT_FALSE(design.ladder_error);
}

TEST(Divider, HasOnlyValuesOfItsSeries) {
  const auto mantissas = [](const Divider& divider) {
    std::vector<double> all;
    all.reserve(divider.stretches.size());
    for (const Divider::Stretch& stretch : divider.stretches)
      all.push_back(std::round(1e4 * stretch.ohms / std::pow(10, std::floor(std::log10(stretch.ohms)))) /
                    100);
    return all;
  };
  const auto [tuning, design] = designed("vga-6bit", ResistorSeries::e24);
  EXPECT_THAT(mantissas(design.divider), testing::Each(testing::AnyOfArray<double>(
                                             {100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300,
                                              330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820, 910})));
  EXPECT_GT(design.ladder_error.value(), design.rounded_error);
  for (const double mantissa : mantissas(designed("vga-6bit", ResistorSeries::e96).design.divider))
    EXPECT_EQ(mantissa, std::round(100 * std::pow(10, std::round(96 * std::log10(mantissa / 100)) / 96)));
}

}  // namespace
}  // namespace panelscope::test
