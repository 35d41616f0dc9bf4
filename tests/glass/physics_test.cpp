// The stage functions of shaders/physics compiled as C++, against formulas and the solved cell.

#include <gtest/gtest.h>

#include "engine/base/color.hpp"
#include "engine/glass/model/tables.hpp"
#include "tests/glass/lanes.hpp"
#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

using lanes::Physics;
using lanes::Real;

/// The physics with a panel's constants, for frames of 60 Hz.
struct Baked : Physics {
  explicit Baked(const Panel& settings)
      : model(std::make_shared<const GlassModel>(settings)),
        tables(TableBaker().update(model, model->voltages, 1e6 / 60, false)) {
    panel = *tables.constants;
    frame.duration = 1e6F / 60;
    kPassive = !model->tft;
  }

  std::shared_ptr<const GlassModel> model;
  TableBaker::Tables tables;
};

const Real kShares({0, 0.5F, 1, 0.8F});

TEST(Physics, ALongPulseLeavesTheColumnsLevelLessTheKickbackOfTheCapacitiveDivider) {
  Baked physics(narrow("xga-8bit"));
  physics.panel.row_tau = 1e-4F;
  physics.panel.row_rc = 0;
  const Real elastance = physics.elastance_of(physics.capacitance_at(kShares));
  const Real volts =
      physics.written_volts(-4.0F, 3.0F, physics.window_of(0, 200, 5.0F, elastance), elastance);
  const GlassModel& model = *physics.model;
  for (int i = 0; i < lanes::kCount; ++i) {
    const double pixel_pf = std::lerp(model.pixel_pf(0), model.pixel_pf(1), kShares.lane[i]);
    const Volts swing_v = model.panel.gate.high_v - model.panel.gate.low_v;
    EXPECT_NEAR(volts.lane[i], 3 - swing_v * model.panel.pixel.gate_drain_pf / pixel_pf, 1e-3);
  }
}

TEST(Physics, TheRegularWriteGivesTheChargeOfTheGeneralOne) {
  Baked physics(narrow("xga-8bit"));
  constexpr float kOwnStep = 6, kNextStep = -5, kMeanStep = 1, kStepUs = 4;
  const Real rate = 1.0F / physics.column_tau_at(700.0F);
  const Real capacitance = physics.capacitance_at(kShares);
  const Real elastance = physics.elastance_of(capacitance);
  const Physics::Window window = physics.window_of(2, 12, 5.0F, elastance);
  const Physics::State before{lanes::sqrt(kShares), -2.0F, 0.0F};

  const Real volts = physics.written_volts(before.charge / capacitance, -3.0F, window, elastance) +
                     physics.step_volts(physics.step_gains(kStepUs, window, rate, elastance), kOwnStep,
                                        kNextStep, kMeanStep);
  const Real made = 1.0F - physics.step_left(kStepUs, window, rate);
  const Real general =
      physics.held_charge(volts, capacitance, {}, -3.0F + kOwnStep * made, 2.0F + kNextStep * made);

  // The first three lanes have the three capacitances of the parabolas.
  const auto parabola = [&](Real values) {
    return physics.parabola_through(values.lane[0], values.lane[1], values.lane[2]);
  };
  const Physics::ChargeGains gains = physics.charge_gains(kStepUs, window, rate, capacitance);
  const Physics::Parabola from_row = physics.plus_times(
      parabola(physics.kickback(window, elastance) * capacitance), parabola(gains.mean), kMeanStep);
  const Real regular =
      physics.regular_charge(before, -3.0F + kOwnStep, 2.0F + kNextStep, {}, from_row,
                             parabola(window.left)) +
      physics.regular_step_charge(before, parabola(gains.own), gains.next.lane[1], kOwnStep, kNextStep);
  for (int i = 0; i < lanes::kCount; ++i) EXPECT_NEAR(regular.lane[i], general.lane[i], 2e-3) << i;
}

TEST(Physics, APassivePixelWithIdealElectrodesHasTheRmsOfAltAndPleshko) {
  constexpr int kLines = 100;
  constexpr float kSelectV = 10;
  Physics physics;
  physics.frame.duration = kLines;
  const Physics::Segments clear{1.0F, 0, kSelectV};
  const Physics::Segments own{Real({1, -1, 1, -1}), 0, kSelectV};
  Physics::ColumnSums sums = physics.with_line({}, clear, own, 1);
  for (int line = 1; line < kLines; ++line) sums = physics.with_line(sums, clear, clear, 1);
  const Real rms = physics.rms_volts(
      physics.with_selection(physics.idle_exposure(sums, {}), clear, own, 0, kSelectV, 1, {}), 0.0F);
  EXPECT_NEAR(rms.lane[0], std::sqrt((9.0 * 9 + 99) / 100), 1e-5);
  EXPECT_NEAR(rms.lane[1], std::sqrt((11.0 * 11 + 99) / 100), 1e-5);
}

TEST(Physics, TheCrystalComesToRestWhereTheSolvedCellDoes) {
  Baked physics(narrow("stn-qvga"));
  const Real volts({1.5F, 2.0F, 2.6F, 4.0F});
  Real crystal;
  for (int frame = 0; frame < 2000; ++frame) {
    const Physics::StepPlace place = physics.step_place(crystal, volts);
    const auto table = [&](int part) {
      const auto entry = [&](float state, float charge) {
        return physics.tables
            .steps[static_cast<int>(charge) * shader::kStepStates + static_cast<int>(state)][part];
      };
      return lanes::by_lane(entry, place.state, place.charge);
    };
    crystal = physics.stepped_crystal(crystal, volts, 0.0F, place, {table(0), table(1), table(2), table(3)});
  }
  const std::vector<double> states = cell_states(*physics.model);
  for (int i = 0; i < lanes::kCount; ++i)
    EXPECT_NEAR(states[std::lround(physics.light_place(crystal).lane[i])],
                physics.model->cell->static_state(volts.lane[i]), 0.002)
        << i;
}

TEST(Physics, LightIsEncodedWithinATenthOfAStepOfSrgb) {
  for (int i = 0; i <= 4000; ++i) {
    const float light = static_cast<float>(i) / 4000;
    ASSERT_NEAR(Physics().encoded_steps(light).lane[0], 255 * srgb_from_linear(light), 0.1) << light;
  }
}

}  // namespace
}  // namespace panelscope::test
