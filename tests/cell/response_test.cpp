#include <cmath>
#include <numbers>

#include "tests/cell/cells.hpp"

namespace panelscope {
namespace {

/// From 10 % to 90 % of the change in light at 550 nm, after a step in voltage.
double response_ms(const Cell& cell, Volts from, Volts to) {
  constexpr double kStepMs = 0.05;
  double state = cell.static_state(from);
  const double first = cell.transmittance(state, 550);
  const double last = cell.transmittance(cell.static_state(to), 550);
  double elapsed_ms = 0;
  for (int i = 0; i < 10000; ++i) {
    state += cell.rate(state, to * to) * kStepMs * 1e-3;
    const double progress = (cell.transmittance(state, 550) - first) / (last - first);
    if (progress > 0.9) break;
    if (progress > 0.1) elapsed_ms += kStepMs;
  }
  return elapsed_ms;
}

// The times come from a separate solver of the full director equation, without backflow.
TEST(Response, TimesAreWithinAFifthOfTheFullEquations) {
  const Cell cell(test::tn_cell(), 25);
  EXPECT_NEAR(response_ms(cell, 0, 5) / 6.7, 1, 0.2);
  EXPECT_NEAR(response_ms(cell, 5, 0) / 19.8, 1, 0.2);
  EXPECT_NEAR(response_ms(cell, 2.2, 2.8) / 38.4, 1, 0.2);
  EXPECT_NEAR(response_ms(cell, 2.8, 2.2) / 54.9, 1, 0.2);
}

TEST(Response, SmallSplayDecaysAtTheTextbookRate) {
  CellSpec spec = test::tn_cell();
  spec.twist_deg = 0;
  spec.pretilt_deg = 0;
  const double per_s = std::pow(std::numbers::pi / 4.9e-6, 2) * 13.2e-12 / 0.133;
  EXPECT_NEAR(Cell(spec, 25).rate(0.02, 0) / 0.02, -per_s, 0.01 * per_s);
}

TEST(Response, StaticStateIsAtRestAndAttracts) {
  const Cell cell(test::tn_cell(), 25);
  for (const Volts volts : {0.5, 1.7, 2.5, 6.0, 11.0}) {
    const double state = cell.static_state(volts);
    EXPECT_NEAR(cell.rate(state, volts * volts), 0, 1e-8);
    EXPECT_GT(cell.rate(state - 1e-3, volts * volts), 0);
    EXPECT_LT(cell.rate(state + 1e-3, volts * volts), 0);
    EXPECT_EQ(cell.static_state(-volts), state);
  }
}

TEST(Response, StateBeyondTheFamilyReadsAsItsEnd) {
  const Cell cell(test::tn_cell(), 25);
  EXPECT_EQ(cell.rate(-0.1, 4), cell.rate(0, 4));
  EXPECT_EQ(cell.capacitance(1.1), cell.capacitance(1));
  EXPECT_EQ(cell.transmittance(1.1, 550), cell.transmittance(1, 550));
  EXPECT_EQ(cell.static_state(2 * kMaxCellVolts), 1);
}

TEST(Response, ColdSlowsTheCrystal) {
  const double room_ms = response_ms(Cell(test::tn_cell(), 25), 5, 0);
  EXPECT_GT(response_ms(Cell(test::tn_cell(), 0), 5, 0), 2 * room_ms);
  EXPECT_LT(response_ms(Cell(test::tn_cell(), 50), 5, 0), 0.7 * room_ms);
}

}  // namespace
}  // namespace panelscope
