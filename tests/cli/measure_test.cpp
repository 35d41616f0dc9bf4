// What `measure` and `tune` say when they fall short, and that they agree when they do not.
#include <filesystem>

#include "tests/cli/commands.hpp"

namespace panelscope::test {
namespace {

TEST(Measure, AFigureThatCouldNotBeMeasuredIsNullWithItsReasonAndFailsABound) {
  const Arguments dead{"measure", "response",         "-p",    "stn-qvga",           "--set", "bias.v0_v=0",
                       "--set",   "glass.columns=32", "--set", "cell.gamma1_mpas=20"};
  const auto result = json_of(dead);
  EXPECT_TRUE(result.at("rise_ms").is_null());
  EXPECT_TRUE(result.at("gray_to_gray").at(0).at("ms").is_null());
  EXPECT_THAT(result["not_measured"]["rise_ms"].get<std::string>(), testing::HasSubstr("shows no picture"));
  const Outcome text = run_panelscope(dead);
  EXPECT_THAT(text.out, testing::ContainsRegex("rise, black to white +not measured"));
  EXPECT_THAT(text.err, testing::HasSubstr("shows no picture"));

  const Scratch scratch;
  const std::string suite =
      scratch.write("s.toml",
                    "format = 1\n[[case]]\nname = 'dead'\npanel = 'stn-qvga'\n"
                    "settings = { bias.v0_v = 0, glass.columns = 32, cell.gamma1_mpas = 20 }\n"
                    "bounds.response.rise_ms.max = 1000\n");
  EXPECT_EQ(json_of({"regress", suite}, 1)["cases"][0]["verdict"], "failed");
}

TEST(Measure, APipeThatEndsBeforeTheGlassRestsGivesNoFlicker) {
  // Of 8 x 8 pixels: a white frame and a black one.
  const Outcome outcome = run_shell(
      "{ head -c 192 /dev/zero | tr '\\0' '\\377'; head -c 192 /dev/zero; } | " + shell_word(program_path()) +
      " measure flicker rgb:8x8:- -p av-delta --set glass.columns=24 --json");
  const auto result = nlohmann::json::parse(outcome.out);
  EXPECT_TRUE(result.at("contrast_percent").is_null());
  EXPECT_THAT(outcome.err, testing::HasSubstr("give it as a file"));
}

TEST(Tune, AMissHasStatusOneAndLeavesTheFileAsItWas) {
  const Scratch scratch;
  const std::string text =
      "format = 1\nextends = 'av-delta'\nglass.columns = 24\nvcom.swing_v = 0\n"
      "cell = { k11_pn = 40, k33_pn = 40, gamma1_mpas = 20 }\n";
  const std::string panel = scratch.write("p.toml", text);
  for (const char* knob : {"gamma", "vcom"}) {
    const auto result = json_of({"tune", knob, "-p", panel, "-o", panel}, 1);
    EXPECT_EQ(result.at("reached"), false) << knob;
    EXPECT_TRUE(result.at("why_not").is_string()) << knob;
    EXPECT_EQ(scratch.read("p.toml"), text) << knob;
  }
  const Outcome outcome = run_panelscope({"tune", "gamma", "-p", panel, "-o", scratch.path("new.toml")});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, testing::HasSubstr("Did not write"));
  EXPECT_THAT(outcome.err, testing::HasSubstr("vcom.swing_v = 0"));
  EXPECT_FALSE(std::filesystem::exists(scratch.path("new.toml")));
}

TEST(Tune, ItsFlickerFiguresAreThoseThatTheMeterThenReads) {
  const Scratch scratch;
  const std::string tuned = scratch.path("tuned.toml");
  const auto tuner =
      json_of({"tune", "vcom", "--set", "glass.columns=64", "--set", "glass.rows=48", "-o", tuned});
  const auto meter = json_of({"measure", "flicker", "-p", tuned});
  EXPECT_EQ(tuner.at("flicker_after_percent"), meter.at("even_odd_percent"));
  for (const char* figure : {"even_odd_percent", "contrast_percent", "jeita_db"})
    EXPECT_EQ(tuner.at("after").at(figure), meter.at(figure)) << figure;
  expect_success({"check", "-p", tuned});
}

}  // namespace
}  // namespace panelscope::test
