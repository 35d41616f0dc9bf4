// No output replaces an input, and none fails late or without a word.
#include "tests/cli/workbench.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

TEST(Outputs, NeverReplaceAnInputUnderAnyOfItsNames) {
  const Workbench bench;
  for (const char* name : {"in.png", "b.png", "f0.png", "f1.png", "dir/a.png", "other/a.png"})
    bench.fill(name, 90);
  bench.write("raw.png", "abc");
  bench.write("child.toml", "extends = 'tft.toml'\n");
  bench.write("s.toml", "format = 2\n[[case]]\nname = 'a'\npanel = 'child.toml'\ninput = 'in.png'\n");
  bench.must(
      "ln -s in.png soft.png && ln in.png hard.png && mkdir out && cp s.toml out/index.html && "
      "cp in.png picture.vcd && panelscope regress s.toml --update");
  const std::string checksums = "find . -type f | sort | xargs cksum";
  const std::string before = bench.run(checksums).out;
  for (const char* command : {"capture in.png -o in.png",
                              "capture in.png -o ./dir/../in.png",
                              "capture in.png -o soft.png",
                              "capture soft.png -o hard.png",
                              "capture - -o in.png < in.png",
                              "capture f%d.png -o f1.png",
                              "capture f1.png -o f%d.png --frames 2",
                              "capture rgb:1x1:raw.png -o raw.png",
                              "trace picture.vcd -o picture.vcd",
                              "view in.png --screenshot in.png --exit-after 1",
                              "diff in.png b.png -o in.png",
                              "diff in.png b.png -o b.png",
                              "diff f%d.png f%d.png -o f%d.png",
                              "diff dir other -o other/a.png",
                              "regress s.toml --junit s.toml",
                              "regress s.toml --junit in.png",
                              "regress s.toml --junit tft.toml",
                              "regress s.toml --junit s.baselines/a.1.png",
                              "measure cell -p tft.toml --csv tft.toml",
                              "measure cell -p child.toml --csv tft.toml",
                              "measure flicker in.png --csv in.png",
                              "tune vcom -p child.toml -o tft.toml"}) {
    const Outcome outcome = bench.run(std::string("panelscope ") + command);
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_THAT(outcome.err, HasSubstr("would replace the input")) << command;
  }
  EXPECT_EQ(bench.run(checksums).out, before);
}

TEST(Outputs, TwoOfThemMayNotShareAFile) {
  const Workbench bench;
  EXPECT_THAT(bench.run("panelscope measure cell --csv a.svg --plot ./a.svg").err, HasSubstr("two outputs"));
}

TEST(Outputs, APanelTunedInPlaceKeepsItsMode) {
  const Workbench bench;
  bench.must("chmod 640 tft.toml && panelscope tune vcom -p tft.toml -o tft.toml");
  EXPECT_THAT(bench.read("tft.toml"), HasSubstr("level_v"));
  EXPECT_EQ(bench.run("stat -c %a tft.toml").out, "640\n");
}

TEST(Outputs, OneThatCannotBeWrittenIsFoundBeforeADeviceIsOpened) {
  const Workbench bench;
  bench.write("s.toml", "format = 2\n[[case]]\nname = 'a'\ninput = 'pattern:ramp'\n");
  bench.must("mkdir folder.png && touch file");
  // There is no device 99, so a command that got as far as simulating would say that instead.
  for (const char* command : {"capture pattern:ramp -o file/a.png", "capture pattern:ramp -o folder.png",
                              "capture pattern:ramp -o /proc/%d.png", "capture pattern:ramp -o file/a.y4m",
                              "measure gamma --csv file/a", "measure gamma --plot file/a.svg",
                              "tune vcom -o file/a.toml", "regress s.toml --junit file/a.xml",
                              "regress s.toml --report file", "view --screenshot file/a.png"}) {
    const Outcome outcome = bench.run(std::string("panelscope ") + command + " --device 99");
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_THAT(outcome.err, HasSubstr("cannot write")) << command;
  }
}

TEST(Outputs, AFullOrClosedStandardOutputIsAnError) {
  const Workbench bench;
  bench.fill("a.png", 1);
  bench.write("s.toml", "format = 2\n[[case]]\nname = 'a'\npanel = 'tft.toml'\ninput = 'a.png'\n");
  bench.must("panelscope regress s.toml --update");
  for (const char* command : {"regress s.toml --json", "regress s.toml", "diff a.png a.png", "check --json",
                              "show", "list panels", "--help", "measure cell --json"}) {
    for (const char* sink : {" >/dev/full", " >&-"})
      EXPECT_EQ(bench.run(std::string("panelscope ") + command + sink).status, 2) << command << sink;
  }
}

TEST(Outputs, APercentSignInAWordIsNoFrameNumber) {
  const Workbench bench;
  for (const auto& [name, frames, written] :
       std::vector<std::tuple<std::string, int, std::string>>{{"out 50%dark.png", 1, "out 50%dark.png"},
                                                              {"my%design.png", 1, "my%design.png"},
                                                              {"%d0%b0.png", 1, "%d0%b0.png"},
                                                              {"50%dark %d.png", 2, "50%dark 1.png"},
                                                              {"f%dx.png", 1, "f0x.png"},
                                                              {"f%dleft.png", 2, "f1left.png"}}) {
    bench.must("panelscope capture pattern:ramp -p tft.toml --frames " + std::to_string(frames) + " -o " +
               shell_word(name));
    EXPECT_TRUE(std::filesystem::exists(bench.path(written))) << name;
  }
  EXPECT_EQ(bench.run("panelscope capture pattern:ramp --frames 2 -o '50%dark.png'").status, 2);
}

TEST(Outputs, TheDefaultPanelCanBeDrawnAtScale8) {
  const Workbench bench;
  bench.must("panelscope capture pattern:gray:255 --scale 8 -o large.png");
  const Picture large = bench.picture("large.png");
  ASSERT_EQ(std::pair(large.width, large.height), std::pair(8 * 1024, 8 * 768));
  // The middle of the last pixel is its green dot.
  EXPECT_GT(large.at(large.width - 4, large.height - 4, 1), 200);
}

TEST(Outputs, APngSaysThatItIsSrgbAndHowWideItsPixelsAre) {
  const Workbench bench;
  for (const auto& [scale, shape] : {std::pair("1", "x_res=1, y_res=2"), {"2", "x_res=1, y_res=1"}}) {
    bench.must(std::string("panelscope capture pattern:ramp -p av-delta -o a.png --scale ") + scale);
    EXPECT_THAT(bench.run("identify -verbose a.png").out,
                testing::AllOf(HasSubstr("png:sRGB"), HasSubstr(shape)));
  }
}

TEST(Outputs, OlderFramesBeyondTheLastAreNoted) {
  const Workbench bench;
  bench.fill("f2.png", 0);
  EXPECT_THAT(bench.run("panelscope capture pattern:ramp -p tft.toml --frames 2 -o f%d.png").err,
              HasSubstr("f2.png is an older file"));
}

}  // namespace
}  // namespace panelscope::test
