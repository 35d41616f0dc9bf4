// What the glass is shown before the first frame of a capture.
#include "tests/cli/workbench.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;
using testing::Not;

/// For stn.toml: white, with a black block over these rows.
void draw_block(const Workbench& bench, const std::string& name, int top, int bottom) {
  bench.draw(name, 32, 240, [=](int, int y) { return y >= top && y < bottom ? 0 : 255; });
}

double steps_between(const Workbench& bench, const std::string& a, const std::string& b) {
  return bench.json("diff " + a + " " + b + " --tolerance 255")["max_difference"].get<double>();
}

TEST(Settling, ATraceLooksAsItsPictureDoesWithNoOptions) {
  const Workbench bench;
  for (const char* panel : {"tft.toml", "stn.toml"}) {
    bench.must(
        std::string("P='-p ") + panel +
        "' && panelscope trace pattern:checker:8 $P --frames 2 -o t.vcd && panelscope capture t.vcd $P -o "
        "trace.png && panelscope capture t.vcd $P --settle 0 -o cold.png && panelscope capture - $P -o "
        "piped.png < <(cat t.vcd) && panelscope capture pattern:checker:8 $P -o direct.png");
    EXPECT_LE(steps_between(bench, "trace.png", "direct.png"), 1) << panel;
    EXPECT_TRUE(bench.read("trace.png") == bench.read("piped.png")) << panel;
    EXPECT_GT(steps_between(bench, "cold.png", "direct.png"), 20) << panel;
  }
}

TEST(Settling, AFrameInWhichTheScanStopsIsNotRepeated) {
  const Workbench bench;
  draw_block(bench, "in.png", 60, 120);
  bench.must("panelscope trace in.png -p stn.toml --frames 3 -o whole.vcd");
  const std::string whole = bench.read("whole.vcd");
  // The scan ends in the middle of its third frame, and the trace a hundred times later.
  const std::size_t cut = whole.find("\n#", whole.size() * 5 / 6) + 1;
  const std::string time = whole.substr(cut, whole.find('\n', cut) - cut);
  bench.write("stops.vcd", whole.substr(0, cut) + time + "00\n");
  for (const char* settle : {"", " --settle 40"}) {
    bench.must(std::string("for t in whole stops; do panelscope capture $t.vcd -p stn.toml -o $t.png") +
               settle + "; done");
    EXPECT_LE(steps_between(bench, "stops.png", "whole.png"), 1) << settle;
  }
  EXPECT_THAT(bench.run("panelscope capture stops.vcd -p stn.toml -o stops.png").err,
              testing::AllOf(HasSubstr("the scan stops"), Not(HasSubstr("glass.rows"))));
}

TEST(Settling, ALaterPictureOfATraceDoesNotShowThroughTheFirst) {
  const Workbench bench;
  for (int frame = 0; frame < 4; ++frame)
    draw_block(bench, std::to_string(frame) + ".png", frame < 2 ? 32 : 128, frame < 2 ? 64 : 160);
  bench.must(
      "panelscope trace %d.png -p stn.toml --frames 4 -o t.vcd && panelscope capture t.vcd -p stn.toml -o "
      "trace.png && panelscope capture %d.png -p stn.toml -o direct.png");
  EXPECT_LE(steps_between(bench, "trace.png", "direct.png"), 1);
}

TEST(Settling, OnAllOfALoopLeavesBothItsLayersHalfDark) {
  const Workbench bench;
  draw_block(bench, "0.png", 40, 140);
  draw_block(bench, "1.png", 100, 200);
  EXPECT_THAT(bench.run("panelscope capture %d.png -p stn.toml --view mean -o first.png").err,
              HasSubstr("--settle all"));
  bench.must(
      "panelscope trace %d.png -p stn.toml --frames 2 -o t.vcd && ffmpeg -v error -framerate 60 -i %d.png "
      "-pix_fmt "
      "gray v.y4m");
  for (const char* input : {"%d.png", "t.vcd", "v.y4m"}) {
    const Outcome outcome =
        bench.run(std::string("panelscope capture -p stn.toml --view mean --settle all -o all.png ") + input);
    EXPECT_THAT(outcome.err, Not(HasSubstr("--settle all")));
    const Picture all = bench.picture("all.png");
    const auto green = [&](int y) { return static_cast<int>(all.at(16, y, 1)); };
    EXPECT_NEAR(green(70), green(170), 2) << input;
    EXPECT_GT(green(70), green(120) + 30) << input;
    EXPECT_LT(green(70), green(20) - 30) << input;
  }
}

}  // namespace
}  // namespace panelscope::test
