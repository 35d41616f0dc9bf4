// Output levels, from the code on the data pins to volts, against the printed tables.
#include <gmock/gmock.h>

#include "tests/chips/bench.hpp"
#include "tests/chips/printed_levels.hpp"

namespace panelscope::chips::bench {
namespace {

constexpr Volts kLevelToleranceV = 0.1e-3;

/// Volts on the pins prefix + first, prefix + (first + step) and so on.
References on_pins(const std::string& prefix, int first, int step, const std::vector<Volts>& volts) {
  References references;
  for (int i = 0; i < std::ssize(volts); ++i)
    references[prefix + std::to_string(first + i * step)] = volts[i];
  return references;
}

References both_strings(int step, const std::vector<Volts>& high, const std::vector<Volts>& low) {
  References references = on_pins("VH", 0, step, high);
  references.merge(on_pins("VL", 0, step, low));
  return references;
}

References uneven_dual(int step) {
  return both_strings(step, {11.73, 10.41, 9.87, 9.52, 8.91, 8.66, 8.03, 7.58, 6.29},
                      {0.31, 1.77, 2.19, 2.83, 3.07, 3.61, 4.34, 4.52, 5.83});
}

/// The taps of a plain voltage divider.
std::vector<Volts> divider(Volts first_v, Volts last_v, const std::vector<double>& resistors) {
  const double total = std::accumulate(resistors.begin(), resistors.end(), 0.0);
  std::vector<Volts> taps{first_v};
  for (const double resistor : resistors) taps.push_back(taps.back() + (last_v - first_v) * resistor / total);
  return taps;
}

References only(const References& references, const std::vector<std::string>& pins) {
  References kept;
  for (const std::string& pin : pins) kept[pin] = references.at(pin);
  return kept;
}

/// Puts every code on all the data pins, with POL and REV both ways, and compares the outputs of the
/// first clock with the table. `taps` has the level of every reference pin, `driven` those wired up.
void expect_table(std::string_view name, const printed::Table& table, const References& taps,
                  const References& driven) {
  DigitalBench bench(wire(name));
  const Ladder& ladder = *bench.wiring.part->ladder;
  const DigitalSource& chip = bench.chain.chips()[0];
  const bool dual = !taps.contains("V1");
  const std::vector<Volts> positive = ladder.levels(driven, Polarity::positive);
  const std::vector<Volts> negative = ladder.levels(driven, Polarity::negative);
  for (const bool pol : {false, true}) {
    const printed::Column& column = pol ? table.pol_high : table.pol_low;
    ASSERT_EQ(column.size(), positive.size());
    for (const bool rev : {false, true}) {
      for (int code = 0; code < std::ssize(column); ++code) {
        bench.pins = {.rev = rev, .bus = {.pola = pol, .polb = pol}};
        const Codes codes = bench.show(Codes(6, code));
        for (int output = 0; output < 6; ++output) {
          const char* dual_prefix = rev == (output % 2 == 0) ? "VH" : "VL";
          const auto v = [&](int n) { return taps.at((dual ? dual_prefix : "V") + std::to_string(n)); };
          const printed::Row& row = column[code];
          const auto& levels = chip.polarity(output) == Polarity::positive ? positive : negative;
          ASSERT_NEAR(levels.at(codes[output]), v(row.base) + (v(row.toward) - v(row.base)) * row.weight,
                      kLevelToleranceV)
              << name << " code " << code << " POL " << pol << " REV " << rev << " output " << output;
        }
      }
    }
  }
}

TEST(Levels, Lh168aGivesEveryPrintedRowWithReferencesInEitherOrder) {
  const std::vector<Volts> rising{0.23, 0.91, 1.37, 1.58, 2.11, 2.29, 2.83, 3.17, 4.01, 4.87};
  for (const auto& volts : {rising, reversed(rising)}) {
    const References references = on_pins("V", 1, 1, volts);
    expect_table("LH168A", printed::lh168a(), references, references);
  }
}

TEST(Levels, Lh168bAndLh168gGiveEveryPrintedRowOnBothLadders) {
  for (const char* name : {"LH168B", "LH168G"})
    expect_table(name, printed::lh168b(), uneven_dual(8), uneven_dual(8));
}

TEST(Levels, Lh168rGivesEveryPrintedRowOnBothLadders) {
  expect_table("LH168R", printed::lh168r(), uneven_dual(32), uneven_dual(32));
}

TEST(OpenReferences, Lh168aFollowsR1ToR9) {
  const References taps =
      on_pins("V", 1, 1, divider(0.3, 4.7, {2.48, 2.15, 1.08, 1.24, 0.91, 0.99, 1.32, 1.98, 7.85}));
  expect_table("LH168A", printed::lh168a(), taps, only(taps, {"V1", "V10"}));
}

TEST(OpenReferences, Lh168bFollowsR0ToR15) {
  const std::vector<double> r0_to_r7{1, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1};
  const std::vector<double> r8_to_r15{1, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1};
  const References taps =
      both_strings(8, divider(11.7, 6.4, r0_to_r7), reversed(divider(5.5, 0.4, r8_to_r15)));
  expect_table("LH168B", printed::lh168b(), taps, only(taps, {"VH0", "VH64", "VL64", "VL0"}));
}

TEST(OpenReferences, Lh168rFollowsR0ToR15) {
  const std::vector<double> r0_to_r7{1, 0.60, 0.49, 0.52, 0.60, 0.74, 1, 0.33 + 0.36 + 0.45 + 0.99};
  const std::vector<double> r8_to_r15{0.99 + 0.45 + 0.36 + 0.33, 1, 0.74, 0.60, 0.52, 0.49, 0.60, 1};
  const References taps =
      both_strings(32, divider(11.7, 6.4, r0_to_r7), reversed(divider(5.5, 0.4, r8_to_r15)));
  expect_table("LH168R", printed::lh168r(), taps, only(taps, {"VH0", "VH256", "VL256", "VL0"}));
}

TEST(OpenReferences, ADrivenMiddleTapSplitsTheStringInTwoDividers) {
  References taps = on_pins("V", 1, 1, divider(0.3, 3.1, {2.48, 2.15, 1.08, 1.24}));
  taps.merge(on_pins("V", 5, 1, divider(3.1, 4.7, {0.91, 0.99, 1.32, 1.98, 7.85})));
  expect_table("LH168A", printed::lh168a(), taps, only(taps, {"V1", "V5", "V10"}));
}

TEST(OpenReferences, NoVoltageDropsBeyondTheOutermostDrivenTaps) {
  const References taps = on_pins("V", 1, 1, {1, 1, 1, 2, 2, 2, 2, 2, 2, 2});
  expect_table("LH168A", printed::lh168a(), taps, only(taps, {"V3", "V4"}));
}

TEST(OpenReferences, NoResistorJoinsTheTwoStrings) {
  const References high = {{"VH0", 11}, {"VH64", 7}};
  EXPECT_EQ(lh168b_ladder().levels(high, Polarity::negative), std::vector<Volts>(64, 0));
}

TEST(ReferencePins, AreListedInTheOrderOfTheirVoltages) {
  using testing::ElementsAreArray;
  EXPECT_THAT(lh168a_ladder().pins(),
              ElementsAreArray({"V1", "V2", "V3", "V4", "V5", "V6", "V7", "V8", "V9", "V10"}));
  EXPECT_THAT(lh168b_ladder().pins(),
              ElementsAreArray({"VH0", "VH8", "VH16", "VH24", "VH32", "VH40", "VH48", "VH56", "VH64", "VL64",
                                "VL56", "VL48", "VL40", "VL32", "VL24", "VL16", "VL8", "VL0"}));
}

}  // namespace
}  // namespace panelscope::chips::bench
