#include <cmath>

#include "engine/cell/modes/material.hpp"
#include "tests/cell/cells.hpp"

namespace panelscope {
namespace {

TEST(Temperature, ConstantsAreAsGivenAt25C) {
  EXPECT_EQ(cell::at_temperature(test::tn_cell(), 25), test::tn_cell());
}

TEST(Temperature, ConstantsFollowHallersOrderParameter) {
  const CellSpec warm = cell::at_temperature(test::tn_cell(), 60);
  const double order = std::pow((1 - 333.15 / 365.15) / (1 - 298.15 / 365.15), 0.18);
  EXPECT_NEAR(warm.k33_pn, 18.3 * order * order, 1e-9);
  EXPECT_NEAR(warm.eps_parallel - warm.eps_perpendicular, 5.2 * order, 1e-9);
  EXPECT_NEAR(warm.n_e - warm.n_o, 0.0969 * order, 1e-9);
  EXPECT_NEAR(warm.gamma1_mpas, 133 * order * std::exp(0.35 * 11604.5 * (1 / 333.15 - 1 / 298.15)), 1e-3);
}

TEST(Temperature, WarmthLowersTheSwitchingVoltage) {
  EXPECT_LT(Cell(test::stn_cell(), 50).holding_volts(0.4),
            0.97 * Cell(test::stn_cell(), 25).holding_volts(0.4));
}

TEST(Temperature, ClearingPointAndAboveAreRefused) {
  test::expect_refused(test::tn_cell(), 92, "clearing point of 92 C");
  test::expect_refused(test::tn_cell(), 120, "temperature_c is 120");
}

}  // namespace
}  // namespace panelscope
