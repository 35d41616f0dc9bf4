// The voltages that the controllers' registers set. The expected ones were worked out from the datasheets'
// formulas by another program.
#include <gtest/gtest.h>

#include "chips/controllers/gamma_ladder.hpp"
#include "chips/controllers/sequence_edits.hpp"
#include "tests/chips/controllers/sent.hpp"

namespace panelscope::chips::bench {
namespace {

using enum ControllerModel;
using ExampleRow = std::array<Volts, 12>;

void expect_example(const Registers& registers, const ExampleRow& positive, const ExampleRow& negative) {
  constexpr std::array kLevels{0, 1, 3, 8, 16, 20, 27, 32, 43, 54, 60, 63};
  const PowerLevels power = power_levels(registers, 2.8);
  for (std::size_t i = 0; i < kLevels.size(); ++i) {
    EXPECT_NEAR(ladder_levels(registers, power, Polarity::positive)[kLevels[i]], positive[i], 1e-3)
        << kLevels[i];
    EXPECT_NEAR(ladder_levels(registers, power, Polarity::negative)[kLevels[i]], negative[i], 1e-3)
        << kLevels[i];
  }
}

TEST(St7789v, LadderGivesTheWorkedExampleWithinAMillivolt) {
  expect_example(
      registers_with(st7789v, {"BB 1D", "C3 14", "E0 D0 06 0C 0B 0A 16 33 43 49 27 14 13 2A 30",
                               "E1 D0 07 0B 0A 09 25 32 44 48 39 16 15 2C 31"}),
      {5.375, 5.128, 4.775, 4.172, 3.737, 3.541, 3.293, 3.120, 2.765, 2.272, 1.746, 1.178},
      {-3.725, -3.443, -3.153, -2.611, -2.136, -1.926, -1.647, -1.492, -1.150, -0.594, -0.026, 0.472});
}

TEST(Ili9341, LadderGivesTheWorkedExampleWithinAMillivolt) {
  const Registers reset(ili9341);
  expect_example(reset, {4.223, 4.188, 3.984, 3.428, 2.900, 2.735, 2.523, 2.406, 2.146, 1.880, 1.627, 0.277},
                 {0.277, 0.312, 0.516, 1.072, 1.600, 1.765, 1.977, 2.094, 2.354, 2.620, 2.873, 4.223});
  const PowerLevels power = power_levels(reset, 2.8);
  EXPECT_NEAR(power.common_v[0], 3.925, 1e-3);
  EXPECT_NEAR(power.common_v[1], -1.0, 1e-3);
}

TEST(St7789v, VdvOpensAGapAndTheOffsetMovesBothLadders) {
  // The top tap of E0 and E1 is the whole of VRH: 4.1 V around 0.9 V after a reset.
  const Registers moved = registers_with(st7789v, {"C4 28", "C5 24"});
  const PowerLevels power = power_levels(moved, 3.3);
  EXPECT_NEAR(ladder_levels(moved, power, Polarity::positive)[0], 1.0 + 0.2 + 4.1, 1e-9);
  EXPECT_NEAR(ladder_levels(moved, power, Polarity::negative)[0], 1.0 - 0.2 - 4.1, 1e-9);
  EXPECT_NEAR(power_levels(registers_with(st7789v, {"C2 00", "C3 20"}), 3.3).ladders[1].head_v, 5.0, 1e-9);
}

TEST(Controllers, GateVoltagesFollowTheirRegisters) {
  EXPECT_EQ(power_levels(Registers(st7789v), 3.3).gate_v, (Range{-10.43, 13.26}));
  EXPECT_EQ(power_levels(registers_with(st7789v, {"B7 70"}), 3.3).gate_v, (Range{-7.16, 14.97}));
  EXPECT_EQ(power_levels(registers_with(ili9341, {"C1 13"}), 2.5).gate_v, (Range{-7.5, 15}));
}

TEST(Ili9341, OffsetMovesBothVcomLevelsUnlessItWouldLeaveTheRail) {
  const PowerLevels moved = power_levels(registers_with(ili9341, {"C7 BC"}), 2.8);
  EXPECT_NEAR(moved.common_v[0], 3.825, 1e-9);
  EXPECT_NEAR(moved.common_v[1], -1.1, 1e-9);
  const PowerLevels beyond = power_levels(registers_with(ili9341, {"C5 3E 28", "C7 86"}), 2.8);
  EXPECT_NEAR(beyond.asked_vcoml_v, -2.95, 1e-9);
  EXPECT_NEAR(beyond.common_v[1], -1.5, 1e-9);
}

TEST(Controllers, ParametersThatAreLeftOutKeepTheirValuesAndSurplusOnesDoNothing) {
  const Registers registers = registers_with(st7789v, {"B2 01 02", "BB 11 22 33", "F9 01"});
  EXPECT_TRUE(std::ranges::equal(registers.parameters(0xB2), hex_bytes("01 02 00 33 33")));
  EXPECT_TRUE(registers == registers_with(st7789v, {"B2 01 02 00 33 33", "BB 11"}));
}

TEST(Controllers, SwresetKeepsMadctlAndColmodAlone) {
  EXPECT_TRUE(registers_with(st7789v, {"11", "21", "BB 11", "36 60", "3A 55", "01"}) ==
              registers_with(st7789v, {"36 60", "3A 55", "2A 00 00 01 3F", "2B 00 00 00 EF"}));
}

TEST(SequenceEdits, RewriteTheLastWriteOrAddOneBeforeDispon) {
  Sequence sequence = steps({"BB 10", "01", "11", "C3 12", "C3 13", "29"});
  const Registers before = registers_after(st7789v, sequence);
  Registers wanted = before;
  wanted.run(steps({"C3 14", "BB 1D"}));
  change_registers(sequence, before, wanted);
  EXPECT_TRUE(sequence == steps({"BB 10", "01", "11", "C3 12", "C3 14", "BB 1D", "29"}));
}

}  // namespace
}  // namespace panelscope::chips::bench
