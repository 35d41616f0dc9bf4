// `panelscope check` on files: its output, and other people's controllers.
#include "tests/cli/commands.hpp"

namespace panelscope::test {
namespace {

/// One latch pulse of 20 ns, where the LH1549 wants 30 at 3.3 V and 15 at 5 V.
constexpr std::string_view kShortLatch = R"($timescale 1ns $end
$var wire 1 a XCK $end $var wire 1 b LP $end $var wire 1 c YD $end $var wire 4 d D $end
$enddefinitions $end
#0 0a 0b 0c b0 d #1000 1b #1020 0b #2000
)";

TEST(CheckCommand, NamesTheRuleAndWhatItCouldNotJudge) {
  const Scratch scratch;
  const std::string trace = scratch.write("latch.vcd", kShortLatch);
  const Outcome outcome = run_panelscope({"check", trace, "-p", "stn-qvga"});
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  for (const char* line :
       {"tWLPH on LP: the latch pulse is too short: 20 ns, limit 30 ns (1 time, first at 1.02 us)",
        "tR, tF: logic levels do not show", "dc-balance: the trace has no FR"})
    EXPECT_THAT(outcome.out, testing::HasSubstr(line));

  const auto report = json_of({"check", trace, "-p", "stn-qvga"}, 1);
  EXPECT_EQ(report["frames"], 0);
  EXPECT_DOUBLE_EQ(report["violations"][0]["first_time_s"], 1020e-9);
  EXPECT_DOUBLE_EQ(report["violations"][0]["limit"], 30e-9);
  const auto at_5_v =
      json_of({"check", trace, "-p", "stn-qvga", "--set", "source.logic_v=5"}, 1)["violations"];
  ASSERT_EQ(at_5_v.size(), 1);
  EXPECT_EQ(at_5_v[0]["rule"], "no-whole-frame");
}

TEST(CheckCommand, LastLineCountsWhatWasNotJudged) {
  const Scratch scratch;
  const std::string trace = scratch.path("good.vcd");
  expect_success({"trace", "pattern:ramp", "-p", "stn-qvga", "--frames", "3", "-o", trace});
  const Outcome outcome = run_panelscope({"check", trace, "-p", "stn-qvga"});
  EXPECT_EQ(outcome.status, 0) << outcome.out;
  EXPECT_THAT(outcome.out,
              testing::ContainsRegex("3 whole frames, no violations; [0-9]+ rules not judged\n$"));
}

TEST(CheckCommand, NeedsNoVulkanDevice) {
  const Scratch scratch;
  const Outcome outcome = run_shell("VK_ICD_FILENAMES=" + shell_word(scratch.path("none.json")) + " " +
                                    shell_word(program_path()) + " check -p stn-qvga - < " +
                                    shell_word(scratch.write("latch.vcd", kShortLatch)));
  EXPECT_EQ(outcome.status, 1) << outcome.err;
}

TEST(CheckCommand, RealHandheldIsCleanAsFarAsItsSamplesShow) {
  if (!outside_data()) GTEST_SKIP() << "no outside data";
  for (const char* file : {"velo500.sr", "velo500.vcd.gz"}) {
    const auto report = json_of({"check", *outside_data() / "captures/velo500" / file, "-p", "stn-hvga"});
    EXPECT_EQ(report["frames"], 6) << file;
    EXPECT_DOUBLE_EQ(report["sample_period_s"], 40e-9) << file;
    EXPECT_THAT(report["not_judged"].dump(), testing::HasSubstr(R"("rule":"tDS")"));
  }
}

TEST(CheckCommand, OtherPeoplesSimulationsAreClean) {
  if (!outside_data()) GTEST_SKIP() << "no outside data";
  const std::filesystem::path hdl = *outside_data() / "hdl";
  EXPECT_EQ(json_of({"check", hdl / "flatoric_320x240_cstn8.vcd.gz", "-p", "cstn-qvga"})["frames"], 1);
  EXPECT_EQ(json_of({"check", hdl / "projf_480x272_rgb888.vcd.gz", "-p", "vga-6bit", "--set",
                     "glass.columns=480", "--set", "glass.rows=272"})["frames"],
            1);
}

}  // namespace
}  // namespace panelscope::test
