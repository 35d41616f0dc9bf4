// The commands for real modules: fit, the colour and cell meters, and what the tuners write.
#include "tests/cli/workbench.hpp"
#include "tests/support/guide.hpp"

namespace panelscope::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(ModuleGuide, LeadsFromADatasheetToAPanelFileAndResistors) {
  const Workbench bench;
  const Outcome guide = run_guide(bench, "real-modules.md", "## From a datasheet", "set -e");
  ASSERT_EQ(guide.status, 0) << guide.err;
  EXPECT_THAT(guide.out, AllOf(HasSubstr("achieved"), HasSubstr("Divider of E96 values from VLS = 9.6 V")));
  EXPECT_THAT(bench.read("module.toml"), AllOf(HasSubstr("extends = \"wvga-tn\""), Not(HasSubstr("k11_pn"))));
  EXPECT_THAT(bench.read("divider.cir"), HasSubstr(".op"));
  EXPECT_NEAR(bench.json("measure gamma -p module.toml")["contrast"], 400, 40);
  const auto white = bench.json("measure color -p module.toml")["white"];
  EXPECT_NEAR(white["x"], 0.30, 0.005);
  EXPECT_NEAR(white["y"], 0.32, 0.005);
  bench.must("panelscope check -p module.toml && xmllint --noout color.svg");
}

TEST(FitCommand, AMissHasStatusOneAndWritesTheNearestPanel) {
  const Workbench bench;
  const auto answer = bench.json("fit -p tft.toml --want contrast=1e6 -o near.toml", 1);
  EXPECT_EQ(answer["reached"], false);
  EXPECT_EQ(answer["figures"]["contrast"]["asked"], 1e6);
  EXPECT_NEAR(bench.json("measure gamma -p near.toml")["contrast"], answer["figures"]["contrast"]["achieved"],
              1);
}

TEST(FitCommand, RefusesBeforeAnyWorkAndKeepsTheReadings) {
  const Workbench bench;
  const std::string readings = bench.write("read.csv", "r,g,b,X,Y,Z\n1,2,3,4,five,6\n");
  const std::string output = bench.path("out.toml");
  expect_refusal({"fit", "-o", output}, {"--want"});
  expect_refusal({"fit", readings, "-o", output}, {"read.csv:2", "five"});
  expect_refusal({"fit", readings, "-o", readings}, {"read.csv"});
  EXPECT_THAT(bench.read("read.csv"), HasSubstr("five"));
  expect_refusal({"tune", "vcom", "--resistors", "E96"}, {"only `tune gamma`"});
  expect_refusal({"tune", "gamma", "--resistors", "E96", "-p", "av-wide"}, {"no ladder"});
  expect_refusal({"tune", "gamma"}, {"--output"});
  expect_refusal({"measure", "cell", "--step", "0-5"}, {"FROM:TO"});
}

TEST(TuneCommand, ASwingingVcomIsGivenAsTwoLevelsWithBothPolaritiesReferences) {
  const auto answer = Workbench().json("tune gamma -p tft.toml --resistors E24");
  EXPECT_NEAR(answer["vcom_low_v"], answer["vcom_v"].get<double>() - 2.8, 1e-9);
  EXPECT_NEAR(answer["vcom_high_v"], answer["vcom_v"].get<double>() + 2.8, 1e-9);
  EXPECT_NEAR(answer["negative_references"]["V3"], 5 - answer["references"]["V3"].get<double>(), 1e-9);
  EXPECT_EQ(answer["divider"]["resistors"].size(), 11);
}

TEST(MeasureCommand, AStepOfTheCellIsThatOfItsOwnResponse) {
  const Workbench bench;
  // A separate solver of the full equation gives 6.7 ms.
  const std::string step = "measure cell --step 0:5 --set cell.gap_um=4.9 -p ";
  const auto plain = bench.json(step + "xga-8bit");
  EXPECT_LT(plain["step_ms"], 6);
  EXPECT_THAT(plain["notes"][0], HasSubstr("cell.response = corrected"));
  EXPECT_NEAR(bench.json(step + "xga-8bit --set cell.response=corrected")["step_ms"], 6.7, 0.2);
  EXPECT_TRUE(bench.json("measure cell --step 3:3")["step_ms"].is_null());
}

TEST(MeasureCommand, FiguresComeBeforeTheTableAndColoursCanBeBounds) {
  const Workbench bench;
  const std::string text = bench.run("panelscope measure color -p tft.toml").out;
  EXPECT_LT(text.find("gamut"), text.find("drift_uv"));
  bench.write("suite.toml", R"(format = 2
    [[case]]
    name = "white"
    panel = "tft.toml"
    bounds.color = { white.x = { min = 0.31, max = 0.32 }, white_y.min = 0.32, gamut_percent.min = 90 }
    [[case]]
    name = "greys"
    panel = "tft.toml"
    bounds.color.gray_drift_uv.max = 0.005)");
  const Outcome outcome = bench.run("panelscope regress suite.toml");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("1 failed, 1 passed"));
}

TEST(CaptureCommand, APixelsShapeNeedNotBeWhole) {
  const Workbench bench;
  bench.must(
      "panelscope capture pattern:testcard -p tft.toml --set glass.pixel_aspect=1.076 --scale 4 -o wide.png");
  EXPECT_EQ(bench.picture("wide.png").width, 275);
  bench.must("panelscope capture pattern:testcard -p tft.toml --set glass.pixel_aspect=0.9 -o narrow.y4m");
  EXPECT_THAT(bench.read("narrow.y4m").substr(0, 50), HasSubstr("W64 H48 F60:1 Ip A9:10"));
}

}  // namespace
}  // namespace panelscope::test
