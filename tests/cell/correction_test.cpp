// The full director equation against separate solvers, and the corrected one-state model against it.
#include <fmt/core.h>

#include "engine/cell/response/voltage_step.hpp"
#include "tests/cell/cells.hpp"

namespace panelscope {
namespace {

Cell corrected(CellSpec spec) {
  spec.response = Response::corrected;
  return {spec, 25};
}

TEST(DirectorEquation, AndTheCorrectedModelGiveTheSeparateSolversTimes) {
  struct Timed {
    cell::VoltageStep step;
    double ms;
  };
  const auto expect_times = [](const CellSpec& spec, const std::vector<Timed>& steps) {
    const Cell cell = corrected(spec);
    for (const auto& [step, ms] : steps) {
      SCOPED_TRACE(fmt::format("{} to {} V", step.from, step.to));
      EXPECT_NEAR(cell::full_equation_times(cell, step).value().ten_to_ninety_ms() / ms, 1, 0.01);
      EXPECT_NEAR(cell::one_state_times(cell, step).value().ten_to_ninety_ms() / ms, 1, 0.03);
    }
  };
  expect_times(test::tn_cell(), {{{0, 5}, 6.7}, {{5, 0}, 19.8}, {{2.2, 2.8}, 38.4}, {{2.8, 2.2}, 54.9}});
  expect_times(test::va_cell(), {{{0, 5}, 9.2}, {{5, 0}, 14.8}});
  expect_times(test::ips_cell(), {{{0, 2.5}, 28.0}, {{2.5, 0}, 25.8}});
}

/// Against the full equation, as a share of its time or of 5 ms.
double worst_error(const Cell& cell) {
  // None of these but 0 is a knot of the table. The VA cell has its brightest state just above the last.
  constexpr std::array kVolts{0.0, 1.3, 1.7, 2.0, 2.2, 2.4, 2.7, 3.0, 3.4, 4.0, 4.5, 5.0, 6.0, 7.0};
  const auto light = [&](Volts volts) { return cell.transmittance(cell.static_state(volts), 550); };
  double worst = 0;
  for (const Volts from : kVolts) {
    for (const Volts to : kVolts) {
      if (std::abs(light(from) - light(to)) < cell::kLeastTransmittanceStep) continue;
      const double full_ms = cell::full_equation_times(cell, {from, to}).value().ten_to_ninety_ms();
      worst = std::max(
          worst, std::abs(cell::one_state_times(cell, {from, to}).value().ten_to_ninety_ms() - full_ms) /
                     std::max(full_ms, 5.0));
    }
  }
  return worst;
}

TEST(CorrectedResponse, IsWithinATenthForStepsBetweenAnyVoltagesAsThePlainModelIsNot) {
  CellSpec thin = test::tn_cell();
  thin.gap_um = 4;
  for (const CellSpec& spec : {test::tn_cell(), thin, test::va_cell(), test::ips_cell()}) {
    const double with_table = worst_error(corrected(spec));
    const double without = worst_error(Cell(spec, 25));
    fmt::print("worst error: {:.1f} %, and {:.1f} % without the correction\n", 100 * with_table,
               100 * without);
    EXPECT_LT(with_table, 0.1);
    EXPECT_GT(without, 0.1);
  }
}

TEST(CorrectedResponse, RestsWhereThePlainModelDoes) {
  const Cell plain(test::va_cell(), 25);
  const Cell cell = corrected(test::va_cell());
  for (const Volts volts : {1.0, 2.3, 4.0}) {
    const double rest = plain.static_state(volts);
    EXPECT_NEAR(cell.rate(rest, volts * volts), 0, 1e-8);
    EXPECT_GT(cell.rate(0.9 * rest, volts * volts), 0);
  }
}

}  // namespace
}  // namespace panelscope
