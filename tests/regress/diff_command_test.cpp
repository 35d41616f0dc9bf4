// What `diff` covers when it says "equal", and whom it blames when it does not.
#include <fmt/core.h>

#include "tests/cli/workbench.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

TEST(DiffCommand, ComparesEveryFrameOfTheVideosInTwoFolders) {
  const Workbench bench;
  for (int frame = 0; frame < 4; ++frame) bench.fill(fmt::format("f{}.png", frame), 60 * frame);
  for (const std::string name : {"v.y4m", "v.gif", "v.apng", "v.mkv"}) {
    const auto encode = [&](const std::string& folder,
                            const std::string& options = "-framerate 25 -i f%d.png") {
      bench.must(fmt::format("rm -rf {0}; mkdir {0}; cp f0.png {0}; ffmpeg -v error {1} {2} {0}/{3}", folder,
                             options,
                             name == "v.mkv"   ? "-c:v ffv1"
                             : name == "v.y4m" ? "-pix_fmt yuv444p"
                                               : "",
                             name));
    };
    bench.fill("f3.png", 180);
    encode("a");
    encode("b");
    EXPECT_EQ(bench.json("diff a b")["frames"], 5) << name;
    encode("b", "-framerate 25 -i f%d.png -frames:v 3");
    EXPECT_THAT(bench.json("diff a b", 1)["findings"].dump(), HasSubstr("has 4 frames")) << name;
    encode("b", "-framerate 10 -i f%d.png");
    EXPECT_FALSE(bench.json("diff a b", 1)["findings"].empty()) << name;
    bench.fill("f3.png", 255);
    encode("b");
    EXPECT_THAT(bench.json("diff a b", 1)["findings"].dump(), HasSubstr("(frame 3)")) << name;
    EXPECT_EQ(bench.json(fmt::format("diff a/{0} b/{0}", name), 1)["differing_pixels"], 64 * 48) << name;
  }
  EXPECT_EQ(bench.json("diff b/v.mkv f%d.png")["frames"], 4);
}

TEST(DiffCommand, ComparesEveryFrameOfAnAnimationInAPipe) {
  const Workbench bench;
  bench.must("convert -size 8x8 xc:black xc:white a.gif && convert -size 8x8 xc:black xc:red b.gif");
  EXPECT_EQ(bench.json("diff <(cat a.gif) <(cat b.gif)", 1)["differing_pixels"], 64);
}

TEST(DiffCommand, FindsSamplesOfADeepVideoThatRoundToOneStep) {
  const Workbench bench;
  bench.must("panelscope capture pattern:gray:128 -p tft.toml --depth 16 -o a.y4m");
  std::string bytes = bench.read("a.y4m");
  bytes[bytes.size() - 2] ^= 1;
  bench.write("b.y4m", bytes);
  EXPECT_EQ(bench.json("diff a.y4m b.y4m", 1)["findings"].size(), 1);
}

TEST(DiffCommand, SaysWhichFilesOfAFolderItLeavesOut) {
  const Workbench bench;
  for (const char* name : {"a/f.png", "b/f.png", "elsewhere/g", "b/linked/g"}) bench.fill(name, 1);
  bench.write("a/log.txt", "1");
  bench.must("ln -s ../elsewhere a/linked && ln -s . b/self");
  const auto equal = bench.json("diff a b");
  EXPECT_EQ(equal["frames"], 2);
  EXPECT_THAT(equal["notes"].dump(), HasSubstr("a/log.txt"));
  bench.fill("elsewhere/g", 2);
  EXPECT_THAT(bench.json("diff a b", 1)["findings"].dump(), HasSubstr("a/linked/g"));
  bench.fill("elsewhere/g", 1);
  bench.write("a/sim.o", std::string("\x7f"
                                     "ELF\0\1",
                                     6));
  bench.write("b/sim.o", std::string("\x7f"
                                     "ELF\0\2",
                                     6));
  EXPECT_EQ(bench.json("diff a b")["frames"], 2);
  bench.must("convert -size 8x8 xc:red a/rare.sgi && convert -size 8x8 xc:blue b/rare.sgi");
  EXPECT_EQ(bench.json("diff a b", 1)["differing_pixels"], 64);
  bench.write("a/frame.rgb", "abc");
  bench.write("b/frame.rgb", "abd");
  EXPECT_THAT(bench.json("diff a b", 1)["findings"].dump(), HasSubstr("their bytes differ"));
}

TEST(DiffCommand, GoesOnPastAGapInASequenceAndSaysSo) {
  const Workbench bench;
  for (const char* name : {"a0.png", "a1.png", "a3.png", "b0.png", "b1.png", "b3.png"}) bench.fill(name, 1);
  const auto equal = bench.json("diff a%d.png b%d.png");
  EXPECT_EQ(equal["frames"], 3);
  EXPECT_THAT(equal["notes"].dump(), HasSubstr("a2.png is missing"));
  bench.fill("b3.png", 2);
  bench.fill("b2.png", 1);
  EXPECT_THAT(
      bench.json("diff a%d.png b%d.png", 1)["findings"],
      testing::ElementsAre("b2.png has no counterpart", "a3.png and b3.png: 3072 pixels differ, by up to 1"));
}

/// A border, a block and a diagonal, on 64x48.
bool on_card(int x, int y) {
  return x == 0 || x == 63 || y == 0 || y == 47 || x == y || (x >= 16 && x < 32 && y >= 12 && y < 24);
}

/// Parallel RGB whose pixels come 20 clocks late from the middle of frame 1 on, as after an underrun.
std::string drifting_trace() {
  std::string text =
      "$timescale 1us $end $var wire 1 c pclk $end $var wire 1 h hsync $end $var wire 1 v vsync $end $var "
      "wire 1 e de "
      "$end $var wire 6 p r $end $var wire 6 p g $end $var wire 6 p b $end $enddefinitions $end\n";
  int time = 0;
  for (int frame = 0; frame < 4; ++frame) {
    for (int y = -4; y < 50; ++y) {
      for (int x = -12; x < 68; ++x, time += 4) {
        const bool active = x >= 0 && x < 64 && y >= 0 && y < 48;
        const int place = (64 * y + x - (std::pair(frame, y) >= std::pair(1, 24) ? 20 : 0) + 3072) % 3072;
        const int level = !active ? 0 : on_card(place % 64, place / 64) ? 63 : 16;
        text += fmt::format("#{} 0c {:d}h {:d}v {:d}e b{:b} p #{} 1c\n", time, x >= -8, y >= -2, active,
                            level, time + 2);
      }
    }
  }
  return text;
}

TEST(DiffCommand, SaysThatAPictureHasDrifted) {
  const Workbench bench;
  bench.write("drift.vcd", drifting_trace());
  bench.must("panelscope capture drift.vcd -p tft.toml --view latched --frames 4 -o f%d.png");
  EXPECT_THAT(bench.run("panelscope diff f0.png f3.png").out, HasSubstr("shifted by 20 pixels to the right"));
  EXPECT_EQ(bench.json("diff f3.png f0.png", 1)["shift"], nlohmann::json({{"x", -20}, {"y", 0}}));
}

TEST(DiffCommand, FindsAShiftInTheLightAndNoneWhereThereIsNone) {
  const Workbench bench;
  const auto light = [&](const std::string& name, const std::function<int(int, int)>& level) {
    bench.draw("in.png", 64, 48, level);
    bench.must("panelscope capture in.png -p tft.toml -o " + name);
  };
  light("a.png", [](int x, int y) { return on_card(x, y) ? 255 : 64; });
  for (const auto& [right, down] : {std::pair(1, 0), {0, -3}, {-5, 7}}) {
    light("b.png", [right = right, down = down](int x, int y) {
      return on_card((x - right + 64) % 64, (y - down + 48) % 48) ? 255 : 64;
    });
    EXPECT_EQ(bench.json("diff a.png b.png", 1)["shift"], nlohmann::json({{"x", right}, {"y", down}}));
  }
  for (const auto& other : std::vector<std::function<int(int, int)>>{
           [](int x, int y) { return on_card(63 - x, y) ? 255 : 64; },
           [](int x, int y) { return on_card(x, y) ? 64 : 255; },
           [](int x, int y) { return on_card(x, y) || (x > 40 && x < 50 && y > 5 && y < 9) ? 255 : 64; },
           [](int, int) { return 64; }}) {
    light("b.png", other);
    EXPECT_TRUE(bench.json("diff a.png b.png", 1)["shift"].is_null());
  }
  bench.draw("a.png", 200, 8, [](int x, int) { return x; });
  bench.draw("b.png", 200, 8, [](int x, int) { return x + 40; });
  EXPECT_TRUE(bench.json("diff a.png b.png", 1)["shift"].is_null());
}

TEST(DiffCommand, BlamesNoPartForChance) {
  const Workbench bench;
  // The first of two gate drivers has 240 of the 272 rows, and each source chip 128 of the columns.
  bench.write("wide.toml", "extends = 'vga-6bit'\nglass = { columns = 480, rows = 272 }\n");
  const auto blamed = [&](const std::string& first, const std::string& second, bool with_records = true) {
    bench.must(fmt::format(
        "panelscope capture -p wide.toml -o a.png {} && panelscope capture -p wide.toml -o b.png {}", first,
        second));
    for (const char* name : {"a.png", "b.png"}) {
      if (!with_records) bench.write(name, encode_png(bench.picture(name)));
    }
    std::string parts;
    const auto found = bench.json("diff a.png b.png -p wide.toml", 1);
    for (const auto& part : found["confined_to"])
      parts += part["kind"].get<std::string>() + part["number"].dump();
    return parts;
  };
  bench.draw("top.png", 480, 272, [](int, int y) { return y < 240 ? 128 : 255; });
  bench.draw("chip.png", 480, 272, [](int x, int) { return x / 128 == 1 ? 200 : 128; });
  bench.draw("spot.png", 480, 272, [](int x, int y) { return x / 20 == 7 && y / 20 == 12 ? 200 : 128; });
  bench.draw("patch.png", 480, 272, [](int x, int) { return x / 128 == 1 ? 128 : 0; });
  EXPECT_EQ(blamed("top.png", "top.png --set vcom.offset_mv=100"), "");
  EXPECT_EQ(blamed("patch.png --view latched", "patch.png --view latched --set timing.dither=true"), "");
  EXPECT_EQ(blamed("pattern:box", "pattern:box --set temperature_c=35"), "");
  EXPECT_EQ(blamed("pattern:color:c00000", "pattern:color:c00000 --set vcom.offset_mv=100"), "");
  EXPECT_EQ(blamed("pattern:gray:128", "chip.png"), "");
  EXPECT_EQ(blamed("pattern:gray:128 --view latched", "spot.png --view latched", false), "");
  EXPECT_EQ(blamed("pattern:gray:128", "pattern:gray:128 --set faults.offset_chip=2", false), "source_chip2");
  EXPECT_EQ(blamed("pattern:gray:128", "pattern:gray:128 --set faults.broken_gate_link=1"), "gate_driver2");
}

TEST(DiffCommand, TheInputsHashGoesByWhatItShowsAndNotByItsFile) {
  const Workbench bench;
  bench.fill("in.png", 100);
  bench.must(
      "convert in.png -type TrueColor in.bmp && panelscope trace in.png -p tft.toml -o t.vcd && "
      "(echo '$date today $end'; cat t.vcd) | gzip > t.vcd.gz && "
      "for f in in.png in.bmp t.vcd t.vcd.gz; do panelscope capture $f -p tft.toml -o $f.out.png; done");
  EXPECT_TRUE(bench.read("in.png.out.png") == bench.read("in.bmp.out.png"));
  EXPECT_TRUE(bench.read("t.vcd.out.png") == bench.read("t.vcd.gz.out.png"));
  // Six bits cannot show this change, but the record does.
  bench.fill("in.png", 101);
  bench.must("panelscope capture in.png -p tft.toml -o new.png");
  EXPECT_THAT(bench.json("diff in.png.out.png new.png")["changed"].dump(), HasSubstr("input: "));
}

}  // namespace
}  // namespace panelscope::test
