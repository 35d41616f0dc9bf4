// The ASTLC5202A through its pins.
#include <gmock/gmock.h>

#include "tests/chips/bench.hpp"

namespace panelscope::chips::bench {
namespace {

using testing::ElementsAre;

Wiring wire_analog(const Straps& straps = {}, int count = 1) { return wire("ASTLC5202A", count, straps); }

/// 1000 mV, 1001 mV and so on.
Video counting_video(int count) {
  Video video(count);
  std::iota(video.begin(), video.end(), 1000);
  return video;
}

std::vector<int> video_of(const AnalogBench& bench, int triple) {
  const std::string n = std::to_string(triple);
  return {bench.millivolts_at("QA" + n), bench.millivolts_at("QB" + n), bench.millivolts_at("QC" + n)};
}

/// Takes one triple from video that moves: at CPHn, VA is n01 mV, VB n02 mV and VC n03 mV.
std::vector<int> sample_moving_video(bool mod, bool rl) {
  AnalogBench bench(wire_analog({{"MOD", mod}, {"RL", rl}}));
  bench.send({});
  for (int phase = 0; phase < 3; ++phase) {
    std::iota(bench.pins.bus.video.begin(), bench.pins.bus.video.end(), 100 * phase + 101);
    bench.pulse(phase);
  }
  bench.latch();
  return video_of(bench, rl ? 1 : 160);
}

TEST(AnalogSampling, Q1hAndQ2hRouteTheInputsAsPrintedInEveryModeAndDirection) {
  constexpr int kVa = 1000;
  constexpr int kVb = 1001;
  constexpr int kVc = 1002;
  struct Row {
    bool q1h, q2h;
    std::vector<int> qa_qb_qc;
  };
  for (const Row& row : {Row{false, false, {kVa, kVb, kVc}}, Row{false, true, {kVc, kVa, kVb}},
                         Row{true, false, {kVb, kVc, kVa}}, Row{true, true, {kVb, kVc, kVa}}}) {
    for (const bool mod : {false, true}) {
      for (const bool rl : {true, false}) {
        AnalogBench bench(wire_analog({{"MOD", mod}, {"RL", rl}}));
        bench.pins.bus = {.q1h = row.q1h, .q2h = row.q2h};
        bench.show({kVa, kVb, kVc});
        EXPECT_EQ(video_of(bench, rl ? 1 : 160), row.qa_qb_qc) << "MOD " << mod << ", R/L " << rl;
      }
    }
  }
}

TEST(AnalogSampling, SequentialRightShiftTakesQaQbQcOnCph1Cph2Cph3) {
  EXPECT_THAT(sample_moving_video(false, true), ElementsAre(101, 202, 303));
}

TEST(AnalogSampling, SequentialLeftShiftTakesQcQbQaOnCph1Cph2Cph3) {
  EXPECT_THAT(sample_moving_video(false, false), ElementsAre(301, 202, 103));
}

TEST(AnalogSampling, SimultaneousModeTakesAllThreeOnCph1InBothDirections) {
  for (const bool rl : {true, false}) EXPECT_THAT(sample_moving_video(true, rl), ElementsAre(101, 102, 103));
}

TEST(AnalogSampling, ChnslHighSkipsTriples68To93) {
  AnalogBench bench(wire_analog({{"CHNSL", true}}));
  bench.show(counting_video(402));
  for (int triple = 1; triple <= 160; ++triple) {
    for (const char* letter : {"QA", "QB", "QC"})
      EXPECT_EQ(place_of(bench.wiring, letter + std::to_string(triple)).has_value(),
                triple < 68 || triple > 93);
  }
  EXPECT_THAT(video_of(bench, 67), ElementsAre(1198, 1199, 1200));
  EXPECT_THAT(video_of(bench, 94), ElementsAre(1201, 1202, 1203));
  EXPECT_THAT(video_of(bench, 160), ElementsAre(1399, 1400, 1401));
}

TEST(AnalogSampling, ASignalThatChangesWithTheClockCountsWithItsEarlierLevel) {
  AnalogBench bench(wire_analog());
  const auto rise_with = [&](int phase, bool sth, Millivolts level) {
    AnalogPins pins{.sth = sth, .bus = {{level, level, level}}};
    pins.cph[phase] = true;
    bench.chain.set_pins(pins);
    pins.cph[phase] = false;
    bench.chain.set_pins(pins);
  };
  rise_with(0, true, 100);
  rise_with(0, false, 200);
  rise_with(0, false, 300);
  rise_with(1, false, 400);
  rise_with(2, false, 500);
  bench.latch();
  EXPECT_THAT(video_of(bench, 1), ElementsAre(200, 300, 400));
}

TEST(AnalogBanks, OneDrivesTheOutputsWhileTheOtherSamples) {
  AnalogBench bench(wire_analog());
  bench.show(Video(480, 1000));
  bench.send(Video(480, 2000));
  EXPECT_EQ(held(bench.chain), Video(480, 1000));
  bench.latch();
  EXPECT_EQ(held(bench.chain), Video(480, 2000));
}

TEST(AnalogBanks, AnOePulseWithoutNewVideoBringsBackTheLineBefore) {
  AnalogBench bench(wire_analog());
  bench.show(Video(480, 1000));
  bench.show(Video(480, 2000));
  bench.latch();
  EXPECT_EQ(held(bench.chain), Video(480, 1000));
}

TEST(AnalogBanks, EdgslChoosesTheEdgeThatSwapsThemAndOutputsFloatDuringThePulse) {
  for (const auto& [edgsl, after_active_edge] : {std::pair{false, true}, std::pair{true, false}}) {
    AnalogBench bench(wire_analog({{"EDGSL", edgsl}}));
    bench.send(Video(480, 1000));
    EXPECT_FALSE(bench.chain.floating());

    bench.pins.oe = after_active_edge;
    EXPECT_TRUE(bench.apply());
    EXPECT_FALSE(bench.apply());
    EXPECT_TRUE(bench.chain.floating());
    EXPECT_EQ(held(bench.chain), Video(480, 1000));

    bench.pins.oe = !after_active_edge;
    EXPECT_FALSE(bench.apply());
    EXPECT_FALSE(bench.chain.floating());
    EXPECT_EQ(held(bench.chain), Video(480, 1000));
  }
}

TEST(AnalogCascade, TheNextChipCarriesOnAfter160Or134Clocks) {
  for (const auto& [chnsl, clocks] : {std::pair{false, 160}, std::pair{true, 134}}) {
    const Video line = counting_video(3 * 3 * clocks);
    // In left shift the triples change places, but VA still feeds QA.
    Video mirrored;
    for (auto end = line.end(); end != line.begin(); end -= 3) mirrored.insert(mirrored.end(), end - 3, end);
    for (const bool mod : {false, true}) {
      for (const bool rl : {true, false}) {
        for (const int delay : {0, 1, 3}) {
          Wiring wiring = wire_analog({{"CHNSL", chnsl}, {"MOD", mod}, {"RL", rl}}, 3);
          wiring.start_delay_clocks = delay;
          EXPECT_EQ(AnalogBench(wiring).show(line, delay), rl ? line : mirrored)
              << clocks << " clocks, MOD " << mod << ", R/L " << rl << ", delay " << delay;
        }
      }
    }
  }
}

TEST(AnalogCascade, TheStartPulseStopsAtABrokenLinkOrAWrongStrap) {
  Wiring broken = wire_analog({}, 3);
  broken.broken_link = 0;
  Wiring misstrapped = wire_analog({}, 3);
  misstrapped.straps[1]["RL"] = false;
  for (const Wiring& wiring : {broken, misstrapped}) {
    AnalogBench bench(wiring);
    bench.show(counting_video(1440));
    EXPECT_THAT(reached(bench.chain), ElementsAre(true, false, false));
  }
}

}  // namespace
}  // namespace panelscope::chips::bench
