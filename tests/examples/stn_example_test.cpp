// The example of docs/cosimulation.md, in both its forms.
#include "engine/media/codecs/image_file.hpp"
#include "tests/cli/commands.hpp"

namespace panelscope::test {
namespace {

/// What the Verilog says it draws.
bool example_is_dark(int x, int y) {
  const bool frame = std::min({x, y, 319 - x, 239 - y}) < 2;
  return frame || (std::hypot(x - 160, y - 120) < 100 && (x / 16 + y / 16) % 2 == 1);
}

/// The dump of the test bench.
std::string simulate(const Scratch& scratch, int bug) {
  const std::string folder = shell_word(EXAMPLES_FOLDER);
  const Outcome outcome = run_shell(
      "cd " + shell_word(scratch.path()) + " && iverilog -g2012 -Pstn_bench.BUG=" + std::to_string(bug) +
      " -o stn " + folder + "/stn_bench.v " + folder + "/stn_controller.v && vvp stn");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return scratch.path("stn.vcd");
}

TEST(IcarusExample, IsCleanAndGivesItsPicture) {
  const Scratch scratch;
  const std::string trace = simulate(scratch, 0);
  const auto report = json_of({"check", trace, "-p", "stn-qvga"});
  EXPECT_EQ(report["frames"], 4);
  EXPECT_THAT(report["violations"], testing::IsEmpty());
  for (const auto& open : report["not_judged"]) EXPECT_TRUE(open["pin"].is_null()) << open;

  expect_success({"capture", trace, "-p", "stn-qvga", "--view", "latched", "-o", scratch.path("stn.png")});
  Picture expected(320, 240);
  for (int dot = 0; dot < 320 * 240 * 3; ++dot)
    expected.rgb[dot] = example_is_dark(dot / 3 % 320, dot / 3 / 320) ? 255 : 0;
  EXPECT_TRUE(read_picture(scratch.path("stn.png")) == expected);
}

TEST(IcarusExample, EachBugIsCaughtAndNamed) {
  const std::vector<std::tuple<int, std::string, std::string, double>> bugs{
      {1, "clocks-per-line", "XCK", 79}, {2, "dc-balance", "FR", 100}, {3, "tDH", "D", 0}};
  for (const auto& [bug, rule, pin, measured] : bugs) {
    const Scratch scratch;
    const auto found = json_of({"check", simulate(scratch, bug), "-p", "stn-qvga"}, 1)["violations"];
    ASSERT_EQ(found.size(), 1) << found;
    EXPECT_EQ(found[0]["rule"], rule);
    EXPECT_EQ(found[0]["pin"], pin);
    EXPECT_EQ(found[0]["measured"], measured);
  }
}

TEST(VerilatorExample, IsCleanAndItsPictureShowsInTheLight) {
  const Scratch scratch;
  const Outcome outcome = run_shell(shell_word(COSIM_PROGRAM) + " " + shell_word(scratch.path("live.png")));
  ASSERT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  const Picture light = read_picture(scratch.path("live.png"));
  int lightest_dark = 0;
  int darkest_light = 255;
  for (int pixel = 0; pixel < 320 * 240; ++pixel) {
    const int green = light.rgb[3 * pixel + 1];
    if (example_is_dark(pixel % 320, pixel / 320)) {
      lightest_dark = std::max(lightest_dark, green);
    } else {
      darkest_light = std::min(darkest_light, green);
    }
  }
  EXPECT_LT(lightest_dark, darkest_light);
}

TEST(VerilatorExample, ItsBugIsCaughtAndNamed) {
  const Scratch scratch;
  const Outcome outcome =
      run_shell(shell_word(COSIM_PROGRAM) + " " + shell_word(scratch.path("live.png")) + " --bug");
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  EXPECT_THAT(outcome.out,
              testing::StartsWith("clocks-per-line on XCK: a line has too few clocks: 79 clocks"));
}

}  // namespace
}  // namespace panelscope::test
