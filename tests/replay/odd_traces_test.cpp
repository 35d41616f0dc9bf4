// Waveforms that the built-in controller would not send, written here line by line.
#include <fmt/core.h>

#include "engine/media/codecs/image_file.hpp"
#include "tests/cli/commands.hpp"
#include "tests/support/rig.hpp"

namespace panelscope::test {
namespace {

/// A VCD in which each step lasts 100 ns. A signal's name is also its identifier.
class Dump {
 public:
  explicit Dump(const std::vector<std::pair<std::string, int>>& signals) : text("$timescale 1ns $end\n") {
    for (const auto& [name, width] : signals)
      text += fmt::format("$var wire {1} {0} {0} $end\n", name, width);
    text += "$enddefinitions $end\n";
  }

  void step(const std::vector<std::pair<const char*, int>>& levels, std::int64_t steps = 1) {
    text += fmt::format("#{}\n", 100 * now_);
    for (const auto& [name, level] : levels)
      text += level < 0 ? fmt::format("bx {}\n", name) : fmt::format("b{:b} {}\n", level, name);
    now_ += steps;
  }

  std::string text;

 private:
  std::int64_t now_ = 0;
};

struct Replayed {
  std::vector<Picture> frames;
  std::string notes;
};

Replayed replay(const std::string& vcd, int frames, Arguments arguments) {
  const Scratch scratch;
  arguments.insert(arguments.begin(), {"capture", scratch.write("t.vcd", vcd), "--view", "latched",
                                       "--frames", std::to_string(frames), "-o", scratch.path("f%d.png")});
  const Outcome outcome = run_panelscope(arguments);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  Replayed replayed{{}, outcome.err};
  for (int i = 0; i < frames; ++i)
    replayed.frames.push_back(read_picture(scratch.path(fmt::format("f{}.png", i))));
  return replayed;
}

Arguments small_stn() {
  return {"-p",    "stn-qvga",       "--set", "glass.columns=16", "--set", "glass.rows=8",
          "--set", "source.count=1", "--set", "gate.count=1"};
}

/// Every nibble of row y is `first + y`.
void stn_rows(Dump& dump, int from, int to, int first) {
  for (int y = from; y < to; ++y) {
    for (int clock = 0; clock < 4; ++clock) {
      dump.step({{"xck", 1}, {"d", first + y}, {"yd", y == 0}});
      dump.step({{"xck", 0}});
    }
    dump.step({{"lp", 1}}, 4);
    dump.step({{"lp", 0}}, 40);
  }
}

Dump stn_dump() {
  Dump dump({{"xck", 1}, {"lp", 1}, {"yd", 1}, {"d", 4}});
  dump.step({{"xck", -1}, {"lp", -1}, {"yd", -1}, {"d", -1}});
  dump.step({{"xck", 0}, {"lp", 0}, {"yd", 0}});
  return dump;
}

int nibble(const Picture& picture, int y) {
  int value = 0;
  for (int x = 0; x < 4; ++x) value = 2 * value + picture.at(x, y, 0) / 255;
  return value;
}

TEST(OddTraces, AStartInMidFrameAndAPausedScanKeepEveryRow) {
  Dump dump = stn_dump();
  stn_rows(dump, 5, 8, 7);
  stn_rows(dump, 0, 4, 1);
  dump.step({}, 5'000'000);
  stn_rows(dump, 4, 8, 1);
  stn_rows(dump, 0, 8, 8);
  dump.step({}, 5'000'000);
  dump.step({});
  const Replayed replayed = replay(dump.text, 2, small_stn());
  for (int y = 0; y < 8; ++y) {
    EXPECT_EQ(nibble(replayed.frames[0], y), 1 + y);
    EXPECT_EQ(nibble(replayed.frames[1], y), 8 + y);
  }
  EXPECT_THAT(replayed.notes, testing::HasSubstr("X or Z"));
}

TEST(OddTraces, AGlitchShiftsTheRowsUntilTheSuggestedFilterIsOn) {
  Dump dump = stn_dump();
  for (int frame = 0; frame < 20; ++frame) {
    stn_rows(dump, 0, 4, 1);
    if (frame == 18) {
      const std::size_t mark = dump.text.rfind('#');
      const std::int64_t time = std::stoll(dump.text.substr(mark + 1));
      dump.text += fmt::format("#{}\n1lp\n#{}\n0lp\n", time + 2000, time + 2005);
    }
    stn_rows(dump, 4, 8, 1);
  }
  const Replayed kept = replay(dump.text, 20, small_stn());
  EXPECT_EQ(nibble(kept.frames[18], 6), 6);
  EXPECT_THAT(kept.notes, testing::HasSubstr("--min-pulse"));
  Arguments filtered = small_stn();
  filtered.insert(filtered.end(), {"--min-pulse", "20ns"});
  EXPECT_EQ(nibble(replay(dump.text, 20, filtered).frames[18], 6), 7);
}

TEST(OddTraces, Rgb565WithoutDeIsPlacedByItsBackPorch) {
  Dump dump({{"pclk", 1}, {"hsync", 1}, {"vsync", 1}, {"r", 5}, {"g", 6}, {"b", 5}});
  // Syncs of 4 clocks and 2 lines, then a back porch of 6 clocks and 3 lines.
  for (int line = -2; line < 3 * 20; ++line) {
    for (int clock = 0; clock < 40; ++clock) {
      const int x = clock - 10;
      const int y = (line + 20) % 20 - 5;
      const bool lit = x >= 2 && x < 16 && y >= 1 && y < 8;
      dump.step({{"pclk", 0},
                 {"hsync", clock >= 4},
                 {"vsync", y >= -3},
                 {"r", lit ? 31 : 0},
                 {"g", lit ? 9 * y : 0},
                 {"b", lit ? x : 0}});
      dump.step({{"pclk", 1}});
    }
  }
  const Picture picture =
      replay(dump.text, 1, {"--set", "glass.columns=16", "--set", "glass.rows=8", "--back-porch", "6,3"})
          .frames[0];
  EXPECT_EQ(picture.at(1, 1, 0), 0);
  EXPECT_EQ(picture.at(2, 0, 0), 0);
  EXPECT_EQ(picture.at(2, 1, 0), 255);
  EXPECT_EQ(picture.at(15, 7, 1), 255);
  EXPECT_NEAR(picture.at(10, 3, 2), 10 * 255 / 31.0, 1);
}

TEST(OddTraces, TheModuleSuppliesRevAndPolForABoardThatInvertsItsData) {
  const Arguments panel{"-p",    "vga-6bit",       "--set", "glass.columns=16",       "--set", "glass.rows=8",
                        "--set", "source.count=1", "--set", "timing.polarity_by=data"};
  Arguments write{"trace", "pattern:noise", "--frames", "2", "-o", "-"};
  write.insert(write.end(), panel.begin(), panel.end());
  const std::string whole = run_panelscope(write).out;
  std::string bare = whole;
  for (const char* pin : {" REV ", " POLA ", " POLB "}) bare.replace(bare.find(pin) + 1, 3, "tp_");
  const Replayed supplied = replay(bare, 2, panel);
  EXPECT_TRUE(supplied.frames == replay(whole, 2, panel).frames);
  EXPECT_THAT(supplied.notes, testing::AllOf(testing::HasSubstr("REV"), testing::HasSubstr("POL")));
}

TEST(OddTraces, AReplayFollowsAChangeOfWiring) {
  Dump dump = stn_dump();
  for (int frame = 0; frame < 3; ++frame) stn_rows(dump, 0, 8, 0);
  const Scratch scratch;
  const std::vector<std::string> settings{"glass.columns=16", "glass.rows=8", "source.count=1",
                                          "gate.count=1"};
  Panel panel = panel_with("stn-qvga", settings);
  Simulator simulator(backend(), panel);
  const std::unique_ptr<Input> input = open_input(scratch.write("t.vcd", dump.text), panel, {.loop = true});
  const auto next_nibble = [&] {
    for (int frame = 0; frame < 5; ++frame) input->advance(simulator);
    return nibble(simulator.glass().picture(View::latched, Viewport::whole(panel)), 2);
  };
  EXPECT_EQ(next_nibble(), 2);
  panel.faults.stuck_bit = "D3";
  simulator.set_panel(panel);
  EXPECT_EQ(next_nibble(), 10);
}

}  // namespace
}  // namespace panelscope::test
