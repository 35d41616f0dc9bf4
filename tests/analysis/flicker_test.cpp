#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numbers>

#include "engine/analysis/meters/flicker_meter.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "engine/replay/waveform.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

/// Half a second of light with sines on it, each as a share of the mean and a frequency.
FlickerReading sines(const std::vector<std::pair<double, double>>& parts) {
  constexpr int kSamples = 960;
  std::vector<double> light(kSamples, 0.3);
  for (int i = 0; i < kSamples; ++i) {
    for (const auto& [share, hz] : parts)
      light[i] += 0.3 * share * std::sin(std::numbers::pi * hz * i / kSamples);
  }
  return flicker_of(light, 0.5 / kSamples);
}

TEST(FlickerMeter, OnePercentAtThirtyHertzMeetsTheTestVector) {
  const FlickerReading reading = sines({{0.01, 30}});
  EXPECT_NEAR(reading.jeita_db, -46.0, 0.05);
  EXPECT_NEAR(reading.vesa_db, -43.0, 0.05);
  EXPECT_NEAR(reading.contrast_percent, 2, 0.001);
  EXPECT_NEAR(reading.frequency_hz, 30, 1e-6);
}

TEST(FlickerMeter, ComponentsAreWeighedBeforeTheLargestIsTaken) {
  for (const auto& [hz, weight_db] : {std::pair(10, 0), {20, 0}, {40, -6}, {50, -12}, {60, -40}}) {
    EXPECT_NEAR(sines({{0.01, hz}}).vesa_db, -40 + weight_db, 0.01) << hz;
  }
  EXPECT_NEAR(sines({{0.01, 30}, {0.2, 60}}).frequency_hz, 30, 1e-6);
}

TEST(FlickerMeter, ReadsAVcomErrorAsTheFlickerMapDoes) {
  const Panel panel =
      panel_with("vga-6bit", {"glass.columns=48", "timing.inversion=frame", "vcom.offset_mv=100"});
  Simulator simulator(backend(), panel);
  const FlickerReading reading = measure_flicker(simulator, *open_input("pattern:gray:128", panel));
  const double mapped = mean_luminance(simulator.glass().values(View::flicker, {16, 4, 16, 238}));
  EXPECT_GT(mapped, 10);
  EXPECT_NEAR(reading.contrast_percent / mapped, 1, 0.05);
  EXPECT_NEAR(reading.frequency_hz, 30, 0.01);
}

FlickerReading flicker_on(const Panel& panel, const std::string& input) {
  Simulator simulator(backend(), panel);
  return measure_flicker(simulator, *open_input(input, panel, {.loop = true}));
}

/// Mid grey, with a square of 16 pixels that is white in the first of `period` frames and then black.
std::vector<Picture> blinking_square(const Panel& panel, int left, int top, int period) {
  std::vector<Picture> pictures(period, Picture(panel.glass.columns, panel.glass.rows));
  for (int frame = 0; frame < period; ++frame) {
    std::ranges::fill(pictures[frame].rgb, 128);
    for (int y = top; y < top + 16; ++y)
      std::ranges::fill(pictures[frame].row(y).subspan(3 * left, 3 * 16), frame == 0 ? 255 : 0);
  }
  return pictures;
}

std::string sequence_of(const Scratch& folder, const std::vector<Picture>& pictures) {
  for (std::size_t i = 0; i < pictures.size(); ++i)
    folder.write(fmt::format("{}.png", i), encode_png(pictures[i]));
  return folder.path("%d.png");
}

TEST(FlickerMeter, ASequenceOrATraceFlickersAtTheRateOfItsLoop) {
  const Panel panel = panel_with("av-delta", {"glass.columns=24", "cell.gamma1_mpas=30"});
  for (const int period : {2, 5}) {
    const Scratch folder;
    const std::vector<Picture> pictures = blinking_square(panel, 4, panel.glass.rows / 2 - 8, period);
    const FlickerReading shown = flicker_on(panel, sequence_of(folder, pictures));
    EXPECT_NEAR(shown.frequency_hz, 60.0 / period, 0.01);
    if (period != 2) continue;
    WaveformFile file(folder.path("blink.vcd"), panel);
    for (const Picture& picture : pictures) file.add_frame(picture);
    file.commit();
    const FlickerReading traced = flicker_on(panel, folder.path("blink.vcd"));
    EXPECT_NEAR(traced.frequency_hz, 30, 0.5);
    EXPECT_NEAR(traced.contrast_percent / shown.contrast_percent, 1, 0.05);
  }
}

TEST(FlickerMeter, APassiveMatrixIsReadAtRestOnTheWholeSequence) {
  const Panel panel = panel_with("stn-qvga", {"glass.columns=32"});
  std::vector<Picture> pictures(2, Picture(panel.glass.columns, panel.glass.rows));
  std::ranges::fill(pictures[0].rgb, 255);
  const Scratch folder;
  const FlickerReading reading = flicker_on(panel, sequence_of(folder, pictures));

  Simulator by_hand(backend(), panel);
  std::array<double, 2> light{};
  for (int frame = 0; frame < 600; ++frame) {
    by_hand.step(pictures[frame % 2]);
    if (frame >= 598)
      light[frame % 2] = mean_luminance(by_hand.glass().light(View::light, probe_spot(panel)));
  }
  EXPECT_NEAR(reading.frequency_hz, 30, 0.01);
  EXPECT_NEAR(reading.contrast_percent, 200 * std::abs(light[0] - light[1]) / (light[0] + light[1]), 0.3);
}

TEST(FlickerMeter, WhatBlinksInACornerIsInTheWorstBlockAndANote) {
  const Panel panel = panel_with("av-delta", {"glass.columns=77", "cell.gamma1_mpas=30"});
  const Scratch folder;
  const FlickerReading reading =
      flicker_on(panel, sequence_of(folder, blinking_square(panel, 61, panel.glass.rows - 16, 2)));
  EXPECT_LT(reading.contrast_percent, 5);
  EXPECT_GT(reading.worst_block_percent, 100);
  EXPECT_THAT(reading.notes, testing::Contains(testing::HasSubstr("only the worst block")));
  EXPECT_THAT(flicker_on(panel, "pattern:gray:128").notes, testing::IsEmpty());
  EXPECT_THAT(flicker_on(panel, "pattern:box").notes,
              testing::Contains(testing::HasSubstr("an input that goes on")));
}

TEST(FlickerMeter, ShimmerIsTheFlickerThatTheInversionHides) {
  const auto read = [](const std::string& input, const std::string& inversion, const std::string& offset_mv) {
    return flicker_on(
        panel_with("xga-8bit", {"glass.columns=24", "glass.rows=256", "cell.gamma1_mpas=60",
                                "timing.inversion=" + inversion, "vcom.offset_mv=" + offset_mv}),
        input);
  };
  // This pattern lights the dots of one polarity only.
  const FlickerReading exposed = read("pattern:inversion:dot", "dot", "150");
  EXPECT_NEAR(exposed.even_odd_percent / exposed.contrast_percent, 1, 0.05);
  for (const char* inversion : {"column", "dot"}) {
    const FlickerReading hidden = read("pattern:gray:128", inversion, "150");
    EXPECT_LT(hidden.contrast_percent, exposed.contrast_percent / 5) << inversion;
    EXPECT_NEAR(hidden.shimmer_percent / exposed.contrast_percent, 1, 0.1) << inversion;
    EXPECT_LT(read("pattern:gray:128", inversion, "0").shimmer_percent, hidden.shimmer_percent / 10)
        << inversion;
  }
}

TEST(FlickerMeter, LongLinesLeaveARippleWithinTheFrameThatEvenAndOddFramesDoNotShow) {
  // Until its gate falls, a pixel is off balance by the whole kickback. Few lines make that a long time.
  const auto read = [](const char* blanking) {
    return flicker_on(panel_with("xga-8bit", {"glass.columns=16", "glass.rows=48", blanking}),
                      "pattern:inversion:dot");
  };
  const FlickerReading slow = read("timing.blank_lines=38");
  EXPECT_GT(slow.contrast_percent, 5);
  EXPECT_LT(slow.even_odd_percent, 0.5);
  // With the 806 lines of the whole glass, that time is a ninth, and leakage makes most of what is left.
  EXPECT_LT(read("timing.blank_lines=758").contrast_percent, slow.contrast_percent / 3);
}

}  // namespace
}  // namespace panelscope::test
