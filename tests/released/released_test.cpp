// What users stored with a released version still opens, and passes wherever it was right.
#include <set>

#include "tests/regress/suites.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

std::string stored(const std::string& name) { return PANELSCOPE_RELEASED_DIR "/1.0.0/" + name; }

/// The lines of a panel file that set something, without their comments.
std::set<std::string> setting_lines(const std::string& text) {
  std::set<std::string> lines;
  std::istringstream stream(text);
  std::string table;
  for (std::string line; std::getline(stream, line);) {
    line = line.substr(0, line.find('#'));
    line = line.substr(0, line.find_last_not_of(' ') + 1);
    if (line.starts_with('[')) table = line;
    if (line.find('=') != std::string::npos) lines.insert(table + line);
  }
  return lines;
}

TEST(Released, EverySettingOfAStoredPanelKeepsItsValue) {
  for (const char* name : {"stn.toml", "delta.toml", "tuned.toml"}) {
    const std::set<std::string> then = setting_lines(run_shell("cat " + shell_word(stored(name))).out);
    ASSERT_GT(then.size(), 30) << name;
    EXPECT_THAT(setting_lines(run_panelscope({"show", "-p", stored(name)}).out), testing::IsSupersetOf(then))
        << name;
  }
}

TEST(Released, AStoredSuitePassesItsBaselines) {
  const auto run = json_of({"regress", stored("suite.toml")});
  EXPECT_THAT(verdicts(run),
              testing::AllOf(testing::SizeIs(11), testing::Each(testing::EndsWith(" passed"))));
  EXPECT_THAT(run["device"].get<std::string>(), testing::StartsWith("llvmpipe")) << "that made the baselines";
}

TEST(Released, BaselinesOfBlankGlassAreBrokenWithTheCure) {
  const auto run = json_of({"regress", stored("blank.toml")}, 2);
  EXPECT_EQ(run["cases"][0]["verdict"], "broken");
  EXPECT_THAT(run["cases"][0]["findings"][0].get<std::string>(), HasSubstr(R"(settle = "rest")"));
}

TEST(Released, SettleZeroGivesTheOldFramesOfATrace) {
  const Scratch scratch;
  expect_success({"capture", stored("tft.vcd.gz"), "-p", stored("board.toml"), "--settle", "0", "--frames",
                  "2", "-o", scratch.path("%d.png")});
  expect_success(
      {"diff", scratch.path("%d.png"), stored("suite.baselines/tft-trace.%d.png"), "--tolerance", "1"});
}

TEST(Released, AStoredFrameStillTellsWhichPanelItShows) {
  const auto found =
      json_of({"diff", stored("suite.baselines/fault.0.png"), stored("suite.baselines/testcard.0.png")}, 1);
  EXPECT_EQ(found["changed"], nlohmann::json::array({"faults.dead_gate_output: 10 -> 0"}));
  expect_success({"diff", stored("suite.baselines/fault.0.png"), stored("suite.baselines/fault.0.png"), "-p",
                  stored("board.toml")});
}

}  // namespace
}  // namespace panelscope::test
