// The gate and common drivers through their pins, against what docs/chips.md assumes of them.
#include "chips/row_driver.hpp"

#include <gmock/gmock.h>

#include "tests/chips/bench.hpp"

namespace panelscope::chips::bench {
namespace {

using Rows = std::vector<int>;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr std::array<std::pair<std::string_view, int>, 4> kRowDrivers{
    {{"LH1691", 240}, {"LH1692", 300}, {"LH1694", 256}, {"LH1530", 120}}};

Rows rows_on(const RowChain& chain) { return {chain.selected().begin(), chain.selected().end()}; }

/// One whole clock pulse with a steady start level.
Rows step_rows(RowChain& chain, bool start) {
  for (const bool clock : {false, true, false}) chain.set_pins(clock, start);
  return rows_on(chain);
}

TEST(RowScan, OneRowIsOnAtATimeAcrossAllChipsInEitherDirection) {
  for (const auto& [name, outputs] : kRowDrivers) {
    for (const bool downward : {true, false}) {
      RowChain chain({.part = &part_named(name), .count = 3, .downward = downward});
      EXPECT_THAT(step_rows(chain, false), IsEmpty());
      for (int n = 0; n < 3 * outputs; ++n) {
        ASSERT_THAT(step_rows(chain, n == 0), ElementsAre(downward ? n : 3 * outputs - 1 - n)) << name;
        ASSERT_EQ(chain.started(), n == 0);
      }
      for (int n = 0; n < 5; ++n) EXPECT_THAT(step_rows(chain, false), IsEmpty());
    }
  }
}

TEST(RowScan, AGateDriverShiftsOnRisingGckAndACommonDriverOnFallingLp) {
  for (const auto& [name, on_rise] : {std::pair{"LH1694", true}, std::pair{"LH1530", false}}) {
    RowChain chain({.part = &part_named(name)});
    EXPECT_FALSE(chain.set_pins(false, true));
    EXPECT_EQ(chain.set_pins(true, true), on_rise);
    EXPECT_EQ(rows_on(chain), on_rise ? Rows{0} : Rows{});
    EXPECT_EQ(chain.set_pins(false, true), !on_rise);
    EXPECT_THAT(rows_on(chain), ElementsAre(0));
  }
}

TEST(RowScan, AStartThatChangesWithTheClockCountsWithItsEarlierLevel) {
  for (const auto& [name, active] : {std::pair{"LH1694", true}, std::pair{"LH1530", false}}) {
    RowChain chain({.part = &part_named(name)});
    chain.set_pins(!active, false);
    chain.set_pins(active, true);
    EXPECT_THAT(rows_on(chain), IsEmpty());
    chain.set_pins(!active, true);
    chain.set_pins(active, false);
    EXPECT_THAT(rows_on(chain), ElementsAre(0));
  }
}

TEST(RowScan, EveryClockWithStartHighSendsAnotherPulseDownTheRows) {
  RowChain chain({.part = &part_named("LH1691")});
  for (const bool start : {true, true, false, false, true}) step_rows(chain, start);
  EXPECT_THAT(step_rows(chain, false), ElementsAre(1, 4, 5));
}

TEST(RowScan, TwoPulseScanTurnsEveryRowOnTwiceTwoClocksApart) {
  for (const bool downward : {true, false}) {
    RowChain chain({.part = &part_named("LH1691"), .count = 2, .downward = downward, .two_pulse = true});
    std::vector<std::vector<int>> clocks_on(480);
    for (int clock = 0; clock < 490; ++clock) {
      for (const int row : step_rows(chain, clock == 0)) clocks_on.at(row).push_back(clock);
    }
    for (int n = 0; n < 480; ++n) ASSERT_THAT(clocks_on[downward ? n : 479 - n], ElementsAre(n, n + 2));
  }
}

TEST(RowScan, RowsBeyondABrokenLinkStayOff) {
  for (const bool downward : {true, false}) {
    RowChain chain({.part = &part_named("LH1694"), .count = 3, .downward = downward, .broken_link = 0});
    for (int n = 0; n < 768; ++n) {
      const int row = downward ? n : 767 - n;
      ASSERT_EQ(step_rows(chain, n == 0), (row < 256) == downward ? Rows{row} : Rows{});
    }
  }
}

}  // namespace
}  // namespace panelscope::chips::bench
