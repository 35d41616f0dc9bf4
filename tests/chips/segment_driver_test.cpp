// The LH1549 through its pins, and the bias levels of a passive matrix.
#include <gmock/gmock.h>

#include <cmath>

#include "chips/bias.hpp"
#include "tests/chips/bench.hpp"

namespace panelscope::chips::bench {
namespace {

using testing::ElementsAre;

Wiring wire_segments(int bus_bits, bool shl = true, int count = 1) {
  return wire("LH1549", count, {{"MD", bus_bits == 8}, {"SHL", shl}});
}

Codes irregular_bits(int count) {
  Codes bits = counting_codes(count);
  for (std::uint8_t& bit : bits) bit = bit * bit % 61 % 2;
  return bits;
}

/// Sends a single set bit for every clock and data pin. `first_clock` has the Y number that each of
/// DI0, DI1... feeds on clock 1, and every later clock moves it by `step`.
void expect_bit_table(bool shl, const std::vector<int>& first_clock, int step, int clocks) {
  const int bus_bits = static_cast<int>(first_clock.size());
  SegmentBench bench(wire_segments(bus_bits, shl), bus_bits);
  for (int clock = 0; clock < clocks; ++clock) {
    for (int pin = 0; pin < bus_bits; ++pin) {
      for (int n = 0; n < clocks; ++n) bench.tick(n == clock ? 1 << pin : 0);
      bench.latch();
      Codes expected(160, 0);
      expected.at(first_clock[pin] + clock * step - 1) = 1;
      ASSERT_EQ(held(bench.chain), expected) << "DI" << pin << " on clock " << clock + 1;
    }
  }
}

TEST(SegmentBits, FourBitsWithShlLowRunFromY160Down) {
  expect_bit_table(false, {157, 158, 159, 160}, -4, 40);
}

TEST(SegmentBits, FourBitsWithShlHighRunFromY1Up) { expect_bit_table(true, {4, 3, 2, 1}, 4, 40); }

TEST(SegmentBits, EightBitsWithShlLowRunFromY160Down) {
  expect_bit_table(false, {153, 154, 155, 156, 157, 158, 159, 160}, -8, 20);
}

TEST(SegmentBits, EightBitsWithShlHighRunFromY1Up) {
  expect_bit_table(true, {8, 7, 6, 5, 4, 3, 2, 1}, 8, 20);
}

TEST(SegmentBits, FourBitModeIgnoresDi4ToDi7) {
  SegmentBench bench(wire_segments(4), 4);
  for (int clock = 0; clock < 40; ++clock) bench.tick(0xf0);
  bench.latch();
  EXPECT_EQ(held(bench.chain), Codes(160, 0));
}

TEST(SegmentBits, ReachTheDataLatchOnlyInWholeBytes) {
  Codes expected(8, 1);
  expected.resize(160);
  EXPECT_EQ(SegmentBench(wire_segments(4), 4).show(Codes(12, 1)), expected);
}

TEST(SegmentEdges, DataCountsAtFallingXckWithItsEarlierLevel) {
  SegmentBench bench(wire_segments(8), 8);
  bench.chain.set_pins({.xck = true, .d = 0x80});
  bench.chain.set_pins({.xck = true, .d = 0x40});
  bench.chain.set_pins({.xck = false, .d = 0x20});
  bench.latch();
  Codes expected(160, 0);
  expected[1] = 1;
  EXPECT_EQ(held(bench.chain), expected);
}

TEST(SegmentEdges, OutputsChangeAtFallingLp) {
  SegmentBench bench(wire_segments(8), 8);
  bench.send(Codes(160, 1));
  EXPECT_FALSE(bench.chain.set_pins({.lp = true}));
  EXPECT_EQ(held(bench.chain), Codes(160, 0));
  EXPECT_TRUE(bench.chain.set_pins({.lp = false}));
  EXPECT_EQ(held(bench.chain), Codes(160, 1));
}

TEST(SegmentEnable, EachChipTakesThe160BitsAfterItsNeighbours) {
  const Codes line = irregular_bits(640);
  for (const int bus_bits : {4, 8}) {
    for (const bool shl : {true, false})
      EXPECT_EQ(SegmentBench(wire_segments(bus_bits, shl, 4), bus_bits).show(line),
                shl ? line : reversed(line));
  }
}

TEST(SegmentEnable, AChipStopsAfter160BitsThoughItsInputStaysLow) {
  for (const int bus_bits : {4, 8}) {
    Codes line(160, 1);
    line.resize(480);
    EXPECT_EQ(SegmentBench(wire_segments(bus_bits), bus_bits).show(line), Codes(160, 1));
  }
}

TEST(SegmentEnable, LpRestartsTheChainInTheMiddleOfAChip) {
  SegmentBench bench(wire_segments(8, true, 2), 8);
  bench.show(Codes(200, 1));
  Codes expected(320, 0);
  std::fill(expected.begin() + 16, expected.begin() + 200, 1);
  EXPECT_EQ(bench.show(Codes(16, 0)), expected);
  EXPECT_EQ(bench.show(irregular_bits(320)), irregular_bits(320));
}

TEST(SegmentEnable, StopsAtABrokenLinkOrAWrongStrap) {
  Wiring broken = wire_segments(4, false, 3);
  broken.broken_link = 1;
  Wiring misstrapped = wire_segments(4, false, 3);
  misstrapped.straps[1]["SHL"] = true;
  for (const Wiring& wiring : {broken, misstrapped}) {
    SegmentBench bench(wiring, 4);
    bench.show(Codes(480, 1));
    EXPECT_THAT(reached(bench.chain), ElementsAre(false, false, true));
  }
}

TEST(Bias, SegmentOutputsFollowThePrintedTruthTable) {
  using enum BiasLevel;
  for (const auto& [fr, bit, level] : {std::tuple{false, false, v3}, std::tuple{false, true, v5},
                                       std::tuple{true, false, v2}, std::tuple{true, true, v0}}) {
    SegmentBench bench(wire_segments(8), 8);
    const bool latched = bench.show(Codes(160, bit ? 1 : 0))[0] != 0;
    EXPECT_EQ(segment_level(latched, {.fr = fr, .dispoff = true}), level);
    EXPECT_EQ(segment_level(latched, {.fr = fr, .dispoff = false}), v5);
  }
}

TEST(Bias, CommonOutputsFollowTheAssumedTruthTable) {
  using enum BiasLevel;
  for (const auto& [fr, selected, level] : {std::tuple{false, true, v0}, std::tuple{false, false, v4},
                                            std::tuple{true, true, v5}, std::tuple{true, false, v1}}) {
    EXPECT_EQ(common_level(selected, {.fr = fr, .dispoff = true}), level);
    EXPECT_EQ(common_level(selected, {.fr = fr, .dispoff = false}), v5);
  }
}

TEST(Bias, TheFourOuterStepsAreV0OverTheRatio) {
  using enum BiasLevel;
  std::vector<Volts> volts;
  for (const BiasLevel level : {v0, v1, v2, v3, v4, v5}) volts.push_back(BiasLadder{26, 13}.volts(level));
  EXPECT_THAT(volts, ElementsAre(26, 24, 22, 4, 2, 0));
}

TEST(Bias, TheBestRatioFor240RowsGivesTheAltPleshkoContrastAndFrOnlyFlipsItsSign) {
  const BiasLadder ladder{25, std::sqrt(240.0) + 1};
  const auto pixel_v = [&](bool selected, bool bit, bool fr) {
    return ladder.volts(common_level(selected, {.fr = fr})) - ladder.volts(segment_level(bit, {.fr = fr}));
  };
  const auto squares = [&](bool bit) {
    return std::pow(pixel_v(true, bit, false), 2) + 239 * std::pow(pixel_v(false, bit, false), 2);
  };
  EXPECT_NEAR(std::sqrt(squares(true) / squares(false)), 1.0668, 0.5e-4);
  for (const bool selected : {false, true}) {
    for (const bool bit : {false, true})
      EXPECT_NEAR(pixel_v(selected, bit, true), -pixel_v(selected, bit, false), 1e-12);
  }
}

}  // namespace
}  // namespace panelscope::chips::bench
