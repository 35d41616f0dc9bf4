#include <gmock/gmock.h>

#include "engine/loader/panel_file.hpp"
#include "engine/loader/panel_text.hpp"
#include "engine/modules/passive/pins.hpp"
#include "engine/modules/picture_drive.hpp"
#include "engine/replay/discovery/binding.hpp"
#include "engine/replay/glitches.hpp"
#include "engine/replay/pin_drive.hpp"
#include "engine/replay/polarity.hpp"
#include "engine/replay/rgb/rgb_decoder.hpp"
#include "engine/replay/sample_grid.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using OptionValues = std::vector<std::string>;

std::uint32_t net_of(const Binding& binding, Pin pin) {
  return std::ranges::find(binding.wires, pin, &Wire::pin)->from.net;
}

TEST(Binding, AliasesAreOneSignalButTwoNetsAreAmbiguous) {
  std::vector<trace::Signal> signals{{"a", "LCD_CL2", 1, {}, false, 0}, {"b", "cp", 1, {}, false, 0},
                                     {"a", "cl1_o", 1, {}, false, 2},   {"a", "flm", 1, {}, false, 3},
                                     {"a", "lcd_d", 4, 0, false, 4},    {"a", "clk", 1, {}, false, 5}};
  const Panel panel = load_panel("stn-qvga");
  EXPECT_EQ(net_of(bind_module(SignalIndex(signals), panel, {}), pin::XCK), 0U);
  signals[1].net = 1;
  EXPECT_THAT(error_of([&] { bind_module(SignalIndex(signals), panel, {}); }),
              testing::HasSubstr("--map XCK=a.LCD_CL2"));
  const Binding mapped =
      bind_module(SignalIndex(signals), panel, {all_mappings(panel, OptionValues{"xck=!b.cp", "FR=1"})});
  EXPECT_EQ(net_of(mapped, pin::XCK), 1U);
  EXPECT_TRUE(mapped.wires[0].inverted);
  EXPECT_TRUE(mapped.tied.high(pin::FR) && mapped.connected.has(pin::FR) && !mapped.traced.has(pin::FR));
}

TEST(Binding, AMapSurvivesAPanelFile) {
  const Scratch scratch;
  const Panel panel = load_panel("stn-qvga", set_options(OptionValues{"map.d0=!Channel 0"}));
  EXPECT_EQ(load_panel(scratch.write("p.toml", panel_text(panel))).map.at("D0"), "!Channel 0");
}

TEST(Glitches, APulseBelowTheMinimumGoesAndTheOthersKeepTheirTimes) {
  struct Edges : PinSink {
    void set_pins(Picoseconds time, const PinLevels& levels) override {
      if (std::exchange(high, levels.high(pin::LP)) != levels.high(pin::LP)) times.push_back(time.count());
    }
    bool high = false;
    std::vector<std::int64_t> times;
  } edges;
  GlitchFilter filter(OptionValues{"LP=10ps"}, {pin::LP});
  PinLevels levels;
  for (const int time : {0, 100, 109, 200, 210}) {
    filter.set_pins(Picoseconds{time}, levels, edges);
    levels[pin::LP] ^= 1;
  }
  filter.flush(edges);
  EXPECT_THAT(edges.times, testing::ElementsAre(200, 210));
}

TEST(SampleGrid, A24MhzCaptureIsKnownThroughRoundingToNanoseconds) {
  std::vector<Picoseconds> edges;
  for (int i = 0, sample = 0; i < 200; ++i, sample += 3 + i * i % 7)
    edges.emplace_back(std::llround(sample * 1000.0 / 24) * 1000);
  EXPECT_NEAR(estimate_sample_period(edges).value_or(Picoseconds{0}).count(), 41667, 300);
}

TEST(PinDrive, ASuppliedFrIsThePanelsOwnAndAMirroredFrameIsTheNext) {
  const Panel panel = load_panel("stn-qvga");
  const Picture picture(320, 240);
  std::vector<DriveFrame> frames;
  const auto drive = make_pin_drive(panel, {pin::XCK, pin::LP, pin::YD, pin::D},
                                    [&](const DriveFrame& frame) { frames.push_back(frame); });
  const auto controller = make_controller(panel);
  // FR is the same in every frame that is sent.
  for (int frame = 0; frame < 2; ++frame) controller->send_pins(picture, 0, *drive);
  drive->finish(controller->next_frame_time());
  ASSERT_EQ(frames.size(), 2U);
  PictureDrive direct(panel, DrivePath::line);
  for (int frame = 0; frame < 2; ++frame)
    EXPECT_TRUE(same_polarities(frames[frame], direct.drive(picture, frame)));
  EXPECT_FALSE(same_polarities(frames[0], frames[1]));
  EXPECT_TRUE(same_polarities(mirrored(panel, frames[0]), frames[1]));
}

TEST(ParallelRgb, VgaTimingGivesItsPictureWithOrWithoutDeAndWithEitherPolarity) {
  Picture expected(640, 480);
  expected.at(100, 50, 0) = 200;
  for (const PinSet pins : {PinSet{Pin::DE}, PinSet{Pin::DE, Pin::VSYNC}, PinSet{Pin::HSYNC, Pin::VSYNC}}) {
    for (const bool active : {false, true}) {
      std::vector<Picture> pictures;
      RgbDecoder decoder(load_panel("vga-6bit"), pins, {},
                         [&](const Picture& picture, auto) { pictures.push_back(picture); });
      PinLevels levels;
      for (int clock = 800 * 400; clock < 800 * 525 * 2; ++clock) {
        const int x = clock % 800;
        const int y = clock / 800 % 525;
        levels[Pin::DE] = x < 640 && y < 480 ? 1 : 0;
        levels[Pin::HSYNC] = (x >= 656 && x < 752) == active ? 1 : 0;
        levels[Pin::VSYNC] = (y >= 490 && y < 492) == active ? 1 : 0;
        levels[Pin::R] = x == 100 && y == 50 ? 200 : 0;
        for (const int half : {0, 1}) {
          levels[Pin::PCLK] = half;
          decoder.set_pins(Picoseconds{2 * clock + half} * 20000, levels);
        }
      }
      decoder.finish(Picoseconds{800 * 525 * 4} * 20000);
      ASSERT_EQ(pictures.size(), 1U);
      EXPECT_TRUE(pictures[0] == expected);
    }
  }
}

}  // namespace
}  // namespace panelscope::test
