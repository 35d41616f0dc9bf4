// Start-up sequences on the command line: --init, the tuners in registers, and --emit.
#include <fmt/format.h>

#include "tests/cli/workbench.hpp"
#include "tests/support/guide.hpp"

namespace panelscope::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(ControllerGuide, LeadsFromADriversSourceToBetterGammaBytes) {
  const Workbench bench;
  bench.must("cp " + shell_word(EXAMPLE_DRIVER) + " .");
  const Outcome guide =
      run_guide(bench, "controllers.md", "## Better gamma bytes in three commands", "set -e");
  ASSERT_EQ(guide.status, 0) << guide.err;
  EXPECT_THAT(guide.out, AllOf(HasSubstr("VCOMS"), HasSubstr("E0 PVGAMCTRL")));
  EXPECT_THAT(guide.err, HasSubstr("typical"));
  EXPECT_GT(bench.json("measure gamma --init display.c")["mean_lightness_error"], 10);
  EXPECT_LT(bench.json("measure gamma --init tuned.c")["mean_lightness_error"], 1.5);
  bench.must("panelscope check --init tuned.c && cc -fsyntax-only -Wall -Werror -Wno-unused tuned.c");
}

TEST(TuneInRegisters, GammaFromTheResetValuesReadsBackWithinOneAndAHalfLightness) {
  const Workbench bench;
  bench.write("reset.txt", "11\ndelay 120\n29\n");
  for (const auto& [panel, file] : {std::pair{"st7789-240x320", "tuned.txt"},
                                    {"st7789-240x320-tn", "tuned.py"},
                                    {"ili9341-240x320", "tuned.h"}}) {
    const auto tuned = bench.json(fmt::format("tune gamma -p {} --init reset.txt --emit {}", panel, file));
    EXPECT_GT(tuned["before"]["mean_lightness_error"], 3) << panel;
    const auto again = bench.json(fmt::format("measure gamma -p {} --init {}", panel, file));
    EXPECT_LE(again["mean_lightness_error"], 1.5) << panel;
    EXPECT_EQ(again["backward_steps"], 0) << panel;
    bench.must(fmt::format("panelscope check -p {} --init {}", panel, file));
  }
  expect_refusal({"tune", "gamma", "-p", "st7735-128x160", "--emit", bench.path("x.txt")}, {"assumed"});
  expect_refusal({"tune", "gamma", "--emit", bench.path("x.txt")}, {"no controller"});
}

TEST(TuneInRegisters, VcomComesBackFromEitherSideToTheSameCode) {
  const Workbench bench;
  const auto tuned = [&](const std::string& options, const std::string& command) {
    return bench.json("tune vcom --emit out.txt " + options)["registers"][command];
  };
  for (const int code : {20, 45})
    EXPECT_EQ(tuned(fmt::format("-p st7789-135x240 --set registers.VCOMS={}", code), "BB"), "21");
  EXPECT_THAT(bench.read("out.txt"), HasSubstr("BB 21"));
  EXPECT_EQ(tuned("-p ili9341-240x320 --set registers.VMH=63 --set registers.VML=46", "C5"), "35 24");
}

TEST(ChipCommand, GivesAControllersLevelsAfterItsStartUp) {
  const Workbench bench;
  bench.write("init.txt", "BB 1D\nC3 14\n21\nE0 D0 06 0C 0B 0A 16 33 43 49 27 14 13 2A 30\n");
  const auto levels = bench.json("chip ST7789V --init init.txt")["levels"];
  EXPECT_NEAR(levels["positive"][32], 3.120, 1e-3);
  EXPECT_NEAR(levels["negative"][0], 0.825 - 4.55, 1e-3);
  expect_refusal({"check", EXAMPLE_DRIVER}, {"source code", "--init"});
  expect_refusal({"chip", "LH168R", "--init", bench.path("init.txt")}, {"no registers"});
  expect_refusal({"check", "-p", "xga-8bit", "--init", bench.path("init.txt")},
                 {"init.txt", "no controller"});
}

TEST(InitOption, ATraceOrASuiteGivesTheSameSequenceAndCheckJudgesItsWaits) {
  const Workbench bench;
  bench.write("init.txt", "11\ndelay 2\nBB 2A\nC3 12\nB2 0C 0C 00 33 33\n21\n29\n");
  EXPECT_EQ(bench.json("check --init init.txt", 1)["violations"][0]["rule"], "wait-after-slpout");
  bench.must("panelscope trace pattern:ramp --init init.txt --set glass.rows=8 -o t.vcd");
  EXPECT_EQ(bench.json("chip ST7789V --init t.vcd")["registers"]["BB"], "2A");

  bench.write("suite.toml",
              "format = 2\n[[case]]\nname = 'a'\ninput = 'pattern:ramp'\ninit = 'init.txt'\n"
              "settings.glass.rows = 8\nwaive = ['wait-after-slpout']\n");
  bench.must("panelscope regress suite.toml --update && panelscope regress suite.toml");
  bench.must("sed -i 's/C3 12/C3 16/' init.txt");
  EXPECT_EQ(bench.run("panelscope regress suite.toml").status, 1);
}

}  // namespace
}  // namespace panelscope::test
