// The commands that print: their JSON fields, and their exit status.
#include "tests/cli/commands.hpp"

namespace panelscope::test {
namespace {

TEST(Chip, LevelsFollowTheLadderAndPolMirrorsThem) {
  const Arguments given{"chip",    "lh168r", "--ref", "VH0=11", "--ref",
                        "VH32=10", "--ref",  "VL0=1", "--ref",  "VL32=2"};
  const auto levels = json_of(given)["levels"];
  ASSERT_EQ(levels["positive"].size(), 256);
  // The datasheet: code 8 is VH0 + (VH32 - VH0) * 8/32.
  EXPECT_NEAR(levels["positive"][8], 10.75, 1e-4);
  EXPECT_NEAR(levels["negative"][8], 1.25, 1e-4);
  Arguments inverted = given;
  inverted.insert(inverted.end(), {"--pin", "POLA=H"});
  EXPECT_NEAR(json_of(inverted)["levels"]["positive"][255 - 8], 10.75, 1e-4);
}

TEST(Chip, OpenReferencesFollowTheInternalResistors) {
  // The LH168A's first stretch is 2.48 of 20 parts.
  EXPECT_NEAR(json_of({"chip", "LH168A", "--ref", "V1=5", "--ref", "V10=0"})["levels"]["output"][7],
              5 * (1 - 2.48 / 20), 1e-4);
}

TEST(Chip, OutputsAlternateAroundTheUnusedOnesAndRevFlipsThem) {
  const auto outputs = json_of({"chip", "LH168B", "--pin", "PBS=H", "--pin", "REV=H"})["outputs"];
  ASSERT_EQ(outputs.size(), 324);
  EXPECT_EQ(outputs[0], nlohmann::json({{"pin", "XO1"}, {"polarity", "+"}}));
  EXPECT_EQ(outputs[159], nlohmann::json({{"pin", "XO54"}, {"polarity", "off"}}));
  EXPECT_NE(outputs[158]["polarity"], outputs[162]["polarity"]);
  EXPECT_EQ(json_of({"chip", "LH168B", "--pin", "rev=l"})["outputs"][0]["polarity"], "-");
}

TEST(Commands, ListNamesTwentyFivePanelsAndEachShowsAFileThatPassesCheck) {
  const Scratch scratch;
  const auto panels = json_of({"list", "panels"});
  EXPECT_EQ(panels.size(), 25);
  for (const auto& panel : panels) {
    const std::string file = scratch.write("shown.toml", run_panelscope({"show", "-p", panel["name"]}).out);
    EXPECT_TRUE(json_of({"check", "-p", file})["violations"].empty()) << panel["name"];
  }
}

TEST(Commands, CheckReportsAPanelOutsideItsLimitsWithStatusOne) {
  const auto violation = json_of({"check", "--set", "timing.refresh_hz=125"}, 1)["violations"][0];
  EXPECT_EQ(violation["rule"], "fCK");
  EXPECT_EQ(violation["pin"], "CK");
  EXPECT_EQ(violation["limit"], 65e6);
  EXPECT_NEAR(violation["measured"], 672 * 806 * 125.0, 1e4);
}

TEST(Commands, MeasureCellGivesTheCurveOfTheReferenceTn) {
  const auto curve = json_of({"measure", "cell", "--set", "cell.gap_um=4.9"})["curve"];
  ASSERT_EQ(curve.size(), 121);
  EXPECT_EQ(curve[50]["volts"], 2.5);
  // From a separate solver.
  EXPECT_NEAR(curve[50]["mid_tilt_deg"], 52.45, 0.5);
  EXPECT_NEAR(curve[50]["transmittance_550"], 0.482, 0.01);
}

TEST(Commands, EachMeterGivesItsFieldsAndFiles) {
  const Scratch scratch;
  const std::map<std::string, std::vector<std::string>> fields{
      {"gamma", {"gamma", "contrast", "levels"}},
      {"response", {"rise_ms", "fall_ms", "gray_to_gray"}},
      {"flicker", {"contrast_percent", "jeita_db", "vesa_db"}},
      {"crosstalk", {"vertical_percent", "horizontal_percent", "windows"}}};
  for (const auto& [meter, names] : fields) {
    const auto result = json_of({"measure", meter, "-p", "av-delta", "--csv", scratch.path("m.csv"), "--plot",
                                 scratch.path("m.svg")});
    for (const std::string& name : names)
      EXPECT_TRUE(result.at(name).is_number() || !result.at(name).empty()) << name;
    EXPECT_THAT(scratch.read("m.svg"), testing::HasSubstr("av-delta"));
    EXPECT_THAT(scratch.read("m.csv"), testing::HasSubstr(","));
  }
}

TEST(Commands, TuneWritesAPanelThatCuresAGalleryCase) {
  const Scratch scratch;
  const std::string tuned = scratch.path("tuned.toml");
  const double before =
      json_of({"measure", "flicker", "gallery:frame-flicker", "--set", "glass.columns=48"})["jeita_db"];
  expect_success({"tune", "vcom", "-p", "gallery:frame-flicker", "--set", "glass.columns=48", "-o", tuned});
  EXPECT_LT(json_of({"measure", "flicker", "-p", tuned})["jeita_db"], before - 20);
  EXPECT_GE(json_of({"list", "gallery"}).size(), 14);
  expect_refusal({"measure", "gamma", "gallery:bandnig"}, {"did you mean banding"});
}

TEST(Commands, BenchGivesEveryFigure) {
  const auto speed = json_of({"bench", "-p", "av-delta", "--frames", "3"});
  for (const char* field : {"frame_ms", "chips_ms", "shader_ms", "copy_floor_ms", "pin_path_realtime"})
    EXPECT_GT(speed.at(field), 0) << field;
  EXPECT_NE(speed.at("device"), "");
}

TEST(Commands, BadUsageGetsOneMessage) {
  expect_refusal({"captrue", "x"}, {"did you mean capture"});
  expect_refusal({"capture", "pattern:ramp"}, {"--output"});
  expect_refusal({"list", "panel"}, {"did you mean panels"});
  expect_refusal({"show", "-p", "xga"}, {"xga", "no such panel"});
  expect_refusal({"show", "--bogus"}, {"--bogus"});
  expect_refusal({"chip", "LH168"}, {"no such chip"});
  expect_refusal({"chip", "LH168A", "--ref", "VH0=1"}, {"VH0", "V10"});
  expect_refusal({"chip", "LH168A", "--ref", "V1=x"}, {"V1=x", "volts"});
  expect_refusal({"diff", "none.png", "other.png"}, {"none.png"});
}

}  // namespace
}  // namespace panelscope::test
