// VA and IPS cells, against closed forms and a separate solver of their one-angle equations.
#include <cmath>
#include <numbers>

#include "tests/cell/cells.hpp"

namespace panelscope {
namespace {

constexpr double kEps0 = 8.8541878e-12;

void expect_transmittances(const Cell& cell, const std::vector<std::pair<Volts, double>>& points) {
  for (const auto& [volts, light] : points)
    EXPECT_NEAR(cell.transmittance(cell.static_state(volts), 550) / light, 1, 0.02) << volts;
}

TEST(VaCell, BendsAtTheThresholdAndRelaxesAtTheTextbookRate) {
  CellSpec spec = test::va_cell();
  spec.pretilt_deg = 90;
  const Cell cell(spec, 25);
  EXPECT_NEAR(cell.holding_volts(0.03) / (std::numbers::pi * std::sqrt(18.1e-12 / (kEps0 * 4.2))), 1, 0.005);
  EXPECT_NEAR(-0.02 / cell.rate(0.02, 0) / 16.7e-3, 1, 0.01);
}

TEST(VaCell, IsDarkAtRestAndFollowsTheSeparateSolver) {
  const Cell cell(test::va_cell(), 25);
  EXPECT_LT(cell.transmittance(0, 550), 1e-6);
  expect_transmittances(cell, {{2.5, 0.081}, {3, 0.370}, {4, 0.813}, {5, 0.947}});
}

TEST(IpsCell, TwistsAsTheEllipticIntegralSays) {
  CellSpec spec = test::ips_cell();
  spec.rubbing_deg = 0;
  const Cell cell(spec, 25);
  const Volts threshold_v = std::numbers::pi * 8 / 3.5 * std::sqrt(6.7e-12 / (kEps0 * 10));
  EXPECT_NEAR(cell.holding_volts(0.03) / threshold_v, 1, 0.005);
  for (const double degrees : {20.0, 66.3, 80.0}) {
    const Volts volts =
        threshold_v * 2 / std::numbers::pi * std::comp_ellint_1(std::sin(degrees * cell::kRadiansPerDegree));
    EXPECT_NEAR(cell.mid_twist_deg(cell.static_state(volts)) / degrees, 1, 0.01);
  }
  EXPECT_NEAR(-0.02 / cell.rate(0.02, 0) / 18.9e-3, 1, 0.01);
}

TEST(IpsCell, FollowsTheSeparateSolverAndScalesWithItsField) {
  expect_transmittances(Cell(test::ips_cell(), 25), {{1.5, 0.159}, {2, 0.728}, {2.5, 0.997}, {3, 0.915}});
  CellSpec weaker = test::ips_cell();
  weaker.field_share = 0.5;
  expect_transmittances(Cell(weaker, 25), {{3, 0.159}, {4, 0.728}});
}

TEST(Modes, ACrystalThatNoFieldWouldTurnIsRefused) {
  CellSpec lying = test::va_cell();
  lying.pretilt_deg = 2;
  test::expect_refused(lying, 25, "a VA cell, which a field lays down, has a cell.pretilt_deg from 60");
  CellSpec standing = test::tn_cell();
  standing.pretilt_deg = 89;
  test::expect_refused(standing, 25, "cell.pretilt_deg is 89");
  CellSpec twisted = test::ips_cell();
  twisted.twist_deg = 90;
  test::expect_refused(twisted, 25, "an in-plane field needs cell.twist_deg = 0");
}

}  // namespace
}  // namespace panelscope
