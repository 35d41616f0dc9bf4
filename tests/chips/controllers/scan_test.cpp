// What a controller reads from its memory, and when.
#include <algorithm>

#include "tests/chips/controllers/sent.hpp"
#include "tests/chips/property.hpp"

namespace panelscope::chips::bench {
namespace {

/// An ST7789V that is awake and shows a memory in which red and green count the rows, and blue the columns.
class Scanning : public testing::Test {
 protected:
  Scanning() {
    for (int y = 0; y < 320; ++y) {
      for (int x = 0; x < 240; ++x) {
        chip.memory().store(x, y,
                            {static_cast<std::uint8_t>(y / 64), static_cast<std::uint8_t>(y % 64),
                             static_cast<std::uint8_t>(x % 64)});
      }
    }
    chip.run(steps({"11", "29"}));
    chip.scan().hand_frames_to([this](const ScannedFrame& frame) { last = frame; });
  }

  void finish_frame(std::initializer_list<std::string_view> commands = {}) {
    chip.run(steps(commands));
    chip.scan().run_to(chip.scan().frame_end());
  }
  [[nodiscard]] PixelCodes levels(int line, int x = 0) const {
    const std::span<const std::uint8_t> all = last.levels_of(line).subspan(std::size_t{3} * x);
    return {all[0], all[1], all[2]};
  }
  [[nodiscard]] int row_in(int line) const { return 64 * levels(line)[0] + levels(line)[1]; }

  /// 250 + 16 x 15 clocks of 10 MHz.
  static constexpr Picoseconds kLine = std::chrono::microseconds(49);
  ControllerChip chip{ControllerModel::st7789v, {240, 320}, 1};
  ScannedFrame last{chip.registers()};
};

TEST(ControllerScan, RatesAreThoseOfTheDatasheetsFormulas) {
  using enum ControllerModel;
  const auto hz = [](ControllerModel model, std::initializer_list<std::string_view> commands) {
    return 1 / to_seconds(scan_timing(registers_with(model, commands)).frame());
  };
  EXPECT_NEAR(hz(st7789v, {}), 59.3, 0.05);
  EXPECT_NEAR(hz(st7789v, {"B2 0A 0E", "C6 01", "B3 01"}), 10e6 / (2 * 344 * 266), 1e-4);
  EXPECT_NEAR(hz(ili9341, {}), 70.3, 0.05);
  EXPECT_NEAR(hz(ili9341, {"B2 01 10", "39"}), 615e3 / (2 * 16 * 324), 1e-4);
  EXPECT_NEAR(hz(st7735s, {"B1 01 2C 2D"}), 850e3 / (42 * (162 + 44 + 45 + 2)), 1e-4);
}

TEST(ControllerScan, WhateverTheRegistersHoldEachLineHasAGateOfItsOwn) {
  for (const ControllerPart& part : controller_parts()) {
    check_seeded(std::string(part.sources.name), [&] {
      ControllerChip chip(part.model, part.sizes.back(), 1);
      for (const CommandSpec& spec : commands_of(part.model)) {
        if (spec.code != dcs::SLPOUT && spec.code != dcs::DISPON && draw_level()) continue;
        chip.run({{spec.code, draw_samples<std::uint8_t>(spec.parameters() + 1, draw_level() ? 255 : 1)}});
      }
      std::vector<int> gates;
      chip.scan().hand_frames_to([&](const ScannedFrame& frame) { gates = frame.gates; });
      chip.scan().run_to(chip.scan().frame_end());
      std::ranges::sort(gates);
      RC_ASSERT(!gates.empty() && gates.front() >= 0 && gates.back() < part.sizes.back().rows);
      RC_ASSERT(std::ranges::adjacent_find(gates) == gates.end());
    });
  }
}

TEST_F(Scanning, AWriteBehindTheScanTearsTheFrame) {
  chip.scan().run_to(100 * kLine);
  chip.memory().fill({});
  finish_frame();
  EXPECT_EQ(row_in(99), 99);
  EXPECT_EQ(row_in(100), 0);
}

TEST_F(Scanning, ModesStartWithTheNextFrame) {
  chip.scan().run_to(kLine);
  finish_frame({"21"});
  EXPECT_EQ(levels(70, 9), (PixelCodes{1, 6, 9}));
  finish_frame();
  EXPECT_EQ(levels(70, 9), (PixelCodes{62, 57, 54}));
  finish_frame({"28"});
  EXPECT_EQ(levels(70, 9), (PixelCodes{63, 63, 63}));
  finish_frame({"29", "20", "39"});
  EXPECT_EQ(levels(96, 31), (PixelCodes{0, 63, 0}));
  finish_frame({"38", "36 08"});
  EXPECT_EQ(levels(70, 9), (PixelCodes{9, 6, 1}));
}

TEST_F(Scanning, ScrollingFollowsTheFormulaUntilNoron) {
  constexpr int kTop = 20, kRows = 270, kStart = 200;
  finish_frame({"33 00 14 01 0E 00 1E", "37 00 C8"});
  for (int line = 0; line < 320; ++line) {
    const bool fixed = line < kTop || line >= kTop + kRows;
    ASSERT_EQ(row_in(line), fixed ? line : kTop + (line - kTop + kStart - kTop) % kRows);
  }
  finish_frame({"13"});
  EXPECT_EQ(row_in(kTop), kTop);
}

TEST_F(Scanning, PartialModeShowsItsRowsAloneAndMayWrap) {
  finish_frame({"30 01 2C 00 09", "12"});
  for (int line = 0; line < 320; ++line)
    ASSERT_EQ(row_in(line), line >= 300 || line <= 9 ? line : 64 * 63 + 63);
  finish_frame({"B5 80"});
  EXPECT_EQ(row_in(100), 0);
}

TEST_F(Scanning, MlChangesTheOrderOfTheRefreshAndGsThePicture) {
  finish_frame({"36 10"});
  EXPECT_EQ(last.gates[0], 319);
  EXPECT_EQ(row_in(0), 319);
  finish_frame({"36 00", "E4 27 00 11"});
  EXPECT_EQ(last.gates[0], 319);
  EXPECT_EQ(row_in(0), 0);
}

TEST_F(Scanning, TeIsHighInThePorchesOrFromItsLineAndLowAsleep) {
  const auto high_in = [&](int line) {
    const Picoseconds time = chip.scan().frame_start() + line * kLine + kLine / 2;
    chip.scan().run_to(time);
    return chip.scan().tearing_signal(time);
  };
  EXPECT_FALSE(high_in(330));
  finish_frame({"35 00"});
  EXPECT_FALSE(high_in(319));
  EXPECT_TRUE(high_in(320));
  EXPECT_TRUE(high_in(343));
  finish_frame({"44 00 64"});
  EXPECT_FALSE(high_in(99));
  EXPECT_TRUE(high_in(100));
  chip.run(steps({"10"}));
  EXPECT_FALSE(high_in(101));
}

}  // namespace
}  // namespace panelscope::chips::bench
