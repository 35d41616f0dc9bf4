// A run of clocks does to a chain what its edges do one by one.
#include <gtest/gtest.h>

#include <random>

#include "tests/chips/bench.hpp"

namespace panelscope::chips::bench {
namespace {

/// Start pulses come at any time, so that runs meet several of them in the chain, and none.
void expect_runs_like_edges(const Wiring& wiring, int lanes, std::mt19937& random) {
  DigitalBench by_edges(wiring, lanes / 3);
  DigitalBench by_runs = by_edges;
  for (int round = 0; round < 30; ++round) {
    const int clocks = static_cast<int>(random() % 150);
    Codes codes(lanes * (random() % 150));
    for (std::uint8_t& code : codes) code = static_cast<std::uint8_t>(random());
    by_edges.pins.ck = false;
    by_edges.pins.sp = random() % 2 == 0;
    by_edges.pins.bus.pola = random() % 2 == 0;
    by_edges.pins.bus.polb = random() % 2 == 0;
    by_runs.pins = by_edges.pins;
    by_edges.tick();
    by_runs.tick();

    by_runs.chain.run_clocks(clocks, codes, lanes == 6);
    DigitalPins& pins = by_edges.pins;
    for (int clock = 0; clock < clocks; ++clock) {
      pins.sp = false;
      pins.ck = false;
      if (clock * lanes < std::ssize(codes)) std::copy_n(&codes[clock * lanes], lanes, pins.bus.data.begin());
      by_edges.apply();
      pins.ck = true;
      by_edges.apply();
    }
    // CK is high already after a run, so this is no edge.
    pins.ck = true;
    by_runs.pins = pins;
    by_edges.latch();
    by_runs.latch();
    ASSERT_EQ(held(by_runs.chain), held(by_edges.chain)) << "round " << round;
    ASSERT_EQ(reached(by_runs.chain), reached(by_edges.chain)) << "round " << round;
  }
}

TEST(ClockRun, LeavesEveryDigitalSourceDriverAsItsEdgesDo) {
  std::mt19937 random(168);
  for (const Part& part : all_parts()) {
    if (part.family != Family::digital_source) continue;
    for (const Mode& mode : part.modes) {
      for (int board = 0; board < 8; ++board) {
        SCOPED_TRACE(std::string(part.name) + ", board " + std::to_string(board));
        Straps straps = mode.when;
        straps[std::string(part.direction_pin)] = board % 2 == 0;
        Wiring wiring = wire(part.name, 3, straps);
        wiring.start_delay_clocks = board / 2;
        if (board % 3 == 2) wiring.broken_link = 1;
        expect_runs_like_edges(wiring, mode.outputs_per_clock, random);
      }
    }
  }
}

}  // namespace
}  // namespace panelscope::chips::bench
