// Pins under the names that the datasheets give them.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include <set>

#include "engine/drive/pins.hpp"
#include "engine/modules/analog/pins.hpp"
#include "engine/modules/digital/pins.hpp"
#include "engine/modules/passive/pins.hpp"
#include "tests/support/program.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

nlohmann::json chip_says(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"chip", "--json"});
  const Outcome outcome = run_panelscope(arguments);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return nlohmann::json::parse(outcome.out);
}

TEST(SheetNames, Pol1TurnsCode0OfTheLh168aFromV1ToV10) {
  for (const char* part : {"LH168A", "LH1685", "LH1689"}) {
    const auto first_level = [&](const char* pin) {
      return chip_says({part, "--ref", "V1=4.5", "--ref", "V10=0.5", "--pin", pin})["levels"]["output"][0];
    };
    for (const char* pin : {"POL1=H", "pol1=h", "POLA=H", "POL=H"}) EXPECT_EQ(first_level(pin), 0.5) << pin;
    for (const char* pin : {"POL1=L", "POL2=H", "TESTB=H"}) EXPECT_EQ(first_level(pin), 4.5) << pin;
  }
  EXPECT_THAT(run_panelscope({"chip", "LH168A", "--pin", "POL2=H"}).err,
              HasSubstr("port B run the other way"));
}

TEST(SheetNames, TheLh1549FollowsItsTruthTable) {
  const auto levels = [](const char* pin) {
    return chip_says({"LH1549", "--ref", "V0L=30", "--ref", "V2R=26", "--ref", "V3=4", "--ref", "V5=0",
                      "--pin", "TEST1=L", "--pin", pin})["levels"]["output"]
        .get<std::vector<double>>();
  };
  EXPECT_THAT(levels("FR=L"), testing::ElementsAre(4, 0));
  EXPECT_THAT(levels("FR=H"), testing::ElementsAre(26, 30));
  EXPECT_THAT(levels("DISPOFF=L"), testing::ElementsAre(0, 0));
  EXPECT_TRUE(chip_says({"LH1549", "--ref", "V5=0"})["levels"]["output"][0].is_null());
}

TEST(SheetNames, Q2hPutsVcOnQa) {
  EXPECT_EQ(chip_says({"ASTLC5202A", "--pin", "R/L=L", "--pin", "Q2H=H"})["outputs"][0]["input"], "VC");
}

TEST(SheetNames, ARefusalSaysWhetherThePinExists) {
  EXPECT_THAT(run_panelscope({"chip", "LH168A", "--pin", "SPOI=H"}).err, HasSubstr("has that pin"));
  EXPECT_THAT(run_panelscope({"chip", "LH168A", "--pin", "REV=H"}).err,
              HasSubstr("no such pin; --pin takes LBR, POL1"));
  EXPECT_THAT(run_panelscope({"chip", "LH168A", "--pin", "TESTB=L"}).err, HasSubstr("TESTB must be H"));
  EXPECT_THAT(error_of([] { panel_with("vga-6bit", {"source.pins.POL1=L"}); }), HasSubstr("map.POL1"));
  EXPECT_THAT(error_of([] { panel_with("stn-qvga", {"source.pins.TEST2=H"}); }),
              HasSubstr("TEST2 must be L"));
}

TEST(SheetNames, MeanInAPanelWhatTheModelsNamesMean) {
  const Scratch scratch;
  const std::string file = scratch.write("a.toml", "extends = 'av-wide'\n[source.pins]\n'R/L' = 'L'\n");
  EXPECT_FALSE(panel_with(file).shifts_right());
  EXPECT_EQ(panel_with("av-wide", {"source.pins.r/l=L"}), panel_with("av-wide", {"source.pins.RL=L"}));
  EXPECT_EQ(panel_with("stn-qvga", {"faults.stuck_bit=DI2"}),
            panel_with("stn-qvga", {"faults.stuck_bit=D2"}));
  EXPECT_EQ(panel_with("vga-6bit", {"source.pins.TESTB=H"}), panel_with("vga-6bit"));
}

/// Among those of all families, and the supplies.
std::set<Pin> pins_called(std::string_view name) {
  std::set<Pin> pins(kSupplyPins.begin(), kSupplyPins.end());
  for (const ModuleKind* kind : all_kinds()) {
    for (const PinSpec& spec : kind->pin_specs()) pins.insert(spec.pin);
  }
  std::erase_if(pins, [&](Pin pin) { return !is_sheet_name_of(pin, name); });
  return pins;
}

TEST(SheetNames, FindTheConnectorsPins) {
  using enum Pin;
  using namespace pin;
  for (const auto& [name, pin] : {std::pair{"SPOI", SP},
                                  {"spio", SP},
                                  {"POL2", POLB},
                                  {"STH2", STH},
                                  {"DI", D},
                                  {"VCC", VDD},
                                  {"VLS", VLCD},
                                  {"AVDD", VLCD},
                                  {"V0R", VLCD},
                                  {"pola", POLA}})
    EXPECT_THAT(pins_called(name), testing::ElementsAre(pin)) << name;
  EXPECT_THAT(pins_called("POL3"), testing::IsEmpty());
}

}  // namespace
}  // namespace panelscope::test
