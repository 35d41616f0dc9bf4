// Verdicts, and what --update does to baselines.
#include "tests/regress/suites.hpp"

namespace panelscope::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Regress, FailsWithoutABaselineAndUpdatesOnlyWhatFails) {
  const Scratch scratch;
  const std::string suite =
      scratch.write("s.toml", small_suite(grey_case("a") + grey_case("b", 128, "frames = 3\n")));
  EXPECT_THAT(verdicts(json_of({"regress", suite}, 1)), ElementsAre("a failed", "b failed"));
  EXPECT_FALSE(fs::exists(scratch.path("s.baselines")));
  expect_success({"regress", suite, "--update"});
  const auto written = fs::last_write_time(scratch.path("s.baselines/a.0.png"));

  scratch.write("s.toml", small_suite(grey_case("a", 129, "tolerance = 3\n") + grey_case("b", 140)));
  EXPECT_THAT(verdicts(json_of({"regress", suite, "--update"})), ElementsAre("a passed", "b updated"));
  EXPECT_EQ(fs::last_write_time(scratch.path("s.baselines/a.0.png")), written);
  EXPECT_FALSE(fs::exists(scratch.path("s.baselines/b.2.png")));
  expect_success({"regress", suite});

  scratch.write("s.baselines/a.1.png", scratch.read("s.baselines/a.1.png").substr(0, 99));
  EXPECT_THAT(verdicts(json_of({"regress", suite}, 1)), ElementsAre("a failed", "b passed"));
}

TEST(Regress, IgnoredRegionsAndMaxPixelsExcuseOnlyWhatTheyCover) {
  const Scratch scratch;
  const auto write = [&](const std::string& fault) {
    return scratch.write(
        "s.toml",
        small_suite(fault + grey_case("on", 128, "ignore = [{ y = 9, width = 64, height = 1 }]\n") +
                    grey_case("off", 128, "ignore = [{ y = 8, width = 64, height = 1 }]\n") +
                    grey_case("64", 128, "max_pixels = 64\n") + grey_case("63", 128, "max_pixels = 63\n")));
  };
  expect_success({"regress", write(""), "--update"});
  EXPECT_THAT(verdicts(json_of({"regress", write("settings.faults.dead_gate_output = 10\n")}, 1)),
              ElementsAre("on passed", "off failed", "64 passed", "63 failed"));
}

TEST(Regress, BrokenCasesDoNotStopTheOthersAndAFailedBoundIsNotAccepted) {
  const Scratch scratch;
  // The blank lines make each line as short as on the full glass. A long gate pulse ripples by itself.
  const std::string bound =
      "[[case]]\ninput = 'pattern:inversion:dot'\nbounds.flicker.contrast_percent.max = 5\n"
      "settings.timing.blank_lines = 758\n";
  const std::string suite =
      scratch.write("s.toml", small_suite("[[case]]\nname = 'lost'\ninput = 'lost.png'\n" +
                                          grey_case("blind", 1, "ignore = [{ width = 64, height = 48 }]\n") +
                                          grey_case("typo", 1, "bounds.flicker.jeita.max = 0\n") + bound +
                                          "name = 'flickers'\nsettings.vcom.offset_mv = 300\n" + bound +
                                          "name = 'steady'\n"));
  const auto run = json_of({"regress", suite, "--update"}, 2);
  EXPECT_THAT(verdicts(run),
              ElementsAre("lost broken", "blind broken", "typo broken", "flickers failed", "steady updated"));
  EXPECT_THAT(run["cases"][2]["findings"][0].get<std::string>(), HasSubstr("did you mean jeita_db?"));
  EXPECT_EQ(std::distance(fs::directory_iterator(scratch.path("s.baselines")), {}), 2);
}

TEST(Regress, EachBaselineHasTheBytesOfACaptureWhateverRanBefore) {
  const Scratch scratch;
  const Arguments small{"--set", "glass.columns=64", "--set", "glass.rows=48"};
  const auto on_small_glass = [&](Arguments arguments) {
    arguments.insert(arguments.end(), small.begin(), small.end());
    expect_success(arguments);
  };
  const std::string trace = scratch.path("t.vcd");
  on_small_glass({"trace", "pattern:bars", "-o", trace, "--frames", "3", "--set", "timing.refresh_hz=61"});
  // The trace's frames are a little shorter than those of the case after it.
  const std::vector<std::array<std::string, 2>> cases{
      {"xga-8bit", trace},          {"xga-8bit", "pattern:testcard"}, {"stn-qvga", "pattern:ramp"},
      {"stn-hvga", "pattern:ramp"}, {"xga-8bit", "gallery:cold"},     {"av-delta", "pattern:bars"}};
  std::string text;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    text += "[[case]]\nname = '" + std::to_string(i) + "'\npanel = '" + cases[i][0] + "'\ninput = '" +
            cases[i][1] + "'\n";
    if (i == 0) text += "settle = 'rest'\n";
    if (i == 2) text += "bounds.flicker.contrast_percent.min = 0\n";
  }
  expect_success({"regress", scratch.write("s.toml", small_suite(text)), "--update"});
  for (std::size_t i = 0; i < cases.size(); ++i) {
    on_small_glass(
        {"capture", cases[i][1], "-p", cases[i][0], "--frames", "2", "-o", scratch.path("c%d.png")});
    for (const std::string frame : {"0.png", "1.png"})
      EXPECT_TRUE(scratch.read("c" + frame) == scratch.read("s.baselines/" + std::to_string(i) + "." + frame))
          << i;
  }
}

TEST(Regress, AnUpdateThatIsKilledOrRunsOutOfRoomLeavesEveryBaselineWhole) {
  const Scratch scratch;
  const auto write = [&](const std::string& seed) {
    return scratch.write("s.toml", small_suite(grey_case("small", std::stoi(seed)) +
                                               "[[case]]\nname = 'large'\nsettings.glass.columns = 640\n"
                                               "input = 'pattern:noise:" +
                                               seed + "'\n"));
  };
  expect_success({"regress", write("1"), "--update"});
  const std::string old_small = scratch.read("s.baselines/small.0.png");
  const std::string old_large = scratch.read("s.baselines/large.0.png");
  // The kernel ends a process in the middle of the write that passes this limit, or fails that write
  // as on a full disk if the signal is ignored.
  const std::string update = "ulimit -c 0 -f 32; MESA_SHADER_CACHE_DISABLE=true " +
                             shell_word(program_path()) + " regress --update " + shell_word(write("200"));
  const Outcome full = run_shell("trap '' XFSZ; " + update);
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("large.0.png: cannot write"));
  EXPECT_NE(run_shell(update).status, 0);
  EXPECT_TRUE(scratch.read("s.baselines/large.0.png") == old_large);
  EXPECT_TRUE(scratch.read("s.baselines/small.0.png") != old_small);
  EXPECT_THAT(verdicts(json_of({"regress", write("200"), "--update"})),
              ElementsAre("small passed", "large updated"));
  EXPECT_EQ(std::distance(fs::directory_iterator(scratch.path("s.baselines")), {}), 4);
}

}  // namespace
}  // namespace panelscope::test
