// One frame of a strip of a TFT panel whose scan is regular, as in shaders/passes/active_regular.comp. Two
// triads by 16 rows share their gains. The work on a tile is split into short loops, so that the reads of a
// table overlap.
#if defined(PANELSCOPE_CPU_REGULAR) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_REGULAR
#undef PANELSCOPE_CPU_REGULAR
#else
#define PANELSCOPE_CPU_REGULAR
#endif

#include <algorithm>

#include "engine/glass/cpu/kernels/tile_columns.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

/// The gains of physics/regular_write.glsl for all pairs of triads in a strip.
class StripGains {
 public:
  /// Where each Parabola's three planes start. Those of a step follow those of the step after it.
  static constexpr int kKick = 0;
  static constexpr int kOldCharge = 3;
  static constexpr int kOwnStep = 6;
  static constexpr int kMeanStep = 9;
  static constexpr int kNextStep = 12;
  static constexpr int kStepPlanes = 7;

  StripGains(const GlassMemory& memory, Physics& physics, const Pulse& pulse, int row, int steps) {
    const int pairs = memory.tiles * kTile / kRegularTriads;
    planes_.resize(kOwnStep + steps * kStepPlanes, tiles_for(pairs));
    const Real column_rate = 1.0F / physics.column_tau_at(static_cast<float>(row));
    for (int pair = 0; pair < pairs; pair += kLanes) {
      const Real left = 2.0F * counting_from(pair);
      const Real triad = 0.5F * (physics.on_glass(left) + physics.on_glass(left + 1.0F));
      // Each plane first gets the gain at one of the three capacitances.
      for (int point = 0; point < 3; ++point) {
        const Real capacitance = physics.capacitance_at(0.5F * static_cast<float>(point));
        const Physics::Window window =
            physics.window_of(pulse.on, pulse.off, triad, physics.elastance_of(capacitance));
        store(physics.kickback(window, physics.elastance_of(capacitance)) * capacitance,
              planes_[kKick + point] + pair);
        store(window.left, planes_[kOldCharge + point] + pair);
        for (int step = 0; step < steps; ++step) {
          const Physics::ChargeGains gains = physics.charge_gains(
              memory.lines[std::max(pulse.last_line - step, 0)].record.x, window, column_rate, capacitance);
          store(gains.own, planes_[kOwnStep + step * kStepPlanes + point] + pair);
          store(gains.mean, planes_[kMeanStep + step * kStepPlanes + point] + pair);
          if (point == 1) store(gains.next, planes_[kNextStep + step * kStepPlanes] + pair);
        }
      }
      fit(physics, kKick, pair);
      fit(physics, kOldCharge, pair);
      for (int step = 0; step < steps; ++step) {
        fit(physics, kOwnStep + step * kStepPlanes, pair);
        fit(physics, kMeanStep + step * kStepPlanes, pair);
      }
    }
  }

  /// For the triads from `triad` on.
  [[nodiscard]] HWY_INLINE Real at(int plane, int triad) const {
    const auto twice = hn::IndicesFromVec(FloatTag(), hn::ShiftRight<1>(hn::Iota(IntTag(), 0)));
    return hn::TableLookupLanes(load(planes_[plane] + triad / kRegularTriads).lanes, twice);
  }
  [[nodiscard]] HWY_INLINE Physics::Parabola parabola_at(int plane, int triad) const {
    return {at(plane, triad), at(plane + 1, triad), at(plane + 2, triad)};
  }

 private:
  static_assert(kRegularTriads == 2);

  void fit(Physics& physics, int plane, int pair) {
    const std::array places{planes_[plane] + pair, planes_[plane + 1] + pair, planes_[plane + 2] + pair};
    const Physics::Parabola parabola =
        physics.parabola_through(load(places[0]), load(places[1]), load(places[2]));
    store(parabola.constant, places[0]);
    store(parabola.linear, places[1]);
    store(parabola.square, places[2]);
  }

  Planes planes_;
};

/// The gains of a vector of triads in a strip.
struct LaneGains {
  Physics::Parabola old_charge;
  std::array<Physics::Parabola, kMostRegularSteps> own_step;
  std::array<Real, kMostRegularSteps> next_step;
  /// By row: from kickback and through Vcom.
  std::array<Physics::Parabola, kTile> from_row;
};

/// `mean_steps` has the step of the columns' mean into each row's line, and may be read back by `steps`.
HWY_INLINE void find_gains(LaneGains& found, Physics& physics, const StripGains& gains, int triad,
                           const float* mean_steps, int steps) {
  found.old_charge = gains.parabola_at(StripGains::kOldCharge, triad);
  const Physics::Parabola kick = gains.parabola_at(StripGains::kKick, triad);
  for (int step = 0; step < steps; ++step) {
    const int planes = step * StripGains::kStepPlanes;
    found.own_step[step] = gains.parabola_at(StripGains::kOwnStep + planes, triad);
    found.next_step[step] = gains.at(StripGains::kNextStep + planes, triad);
    const Physics::Parabola from_mean = gains.parabola_at(StripGains::kMeanStep + planes, triad);
    for (int row = 0; row < kTile; ++row)
      found.from_row[row] =
          physics.plus_times(step == 0 ? kick : found.from_row[row], from_mean, mean_steps[row - step]);
  }
}

/// One dot of a vector of triads, in `count` rows. `columns` has the line of the first, and may be read back
/// by `steps`.
HWY_INLINE void advance_dots(Physics& physics, const LaneGains& gains, const Physics::Hold& hold,
                             const TileColumns::Line* columns, int steps, const StateRow* from, StateRow* to,
                             int count, int dot, int lane) {
  std::array<Physics::State, kTile> before;
  std::array<Real, kTile> charges;
  std::array<Physics::Turning, kTile> turning;
  for (int row = 0; row < count; ++row) {
    const Physics::State state = physics.state_of(from[row], dot, lane);
    // Field by field, since GCC would copy the struct through memory.
    before[row].crystal = state.crystal;
    before[row].charge = state.charge;
    before[row].slow = state.slow;
    Real own = columns[row].at(dot, lane);
    Real next = columns[row].at(dot + 1, lane);
    Real charge = physics.regular_charge(state, own, next, hold, gains.from_row[row], gains.old_charge);
    for (int step = 0; step < steps; ++step) {
      const Real own_before = columns[row - step - 1].at(dot, lane);
      const Real next_before = columns[row - step - 1].at(dot + 1, lane);
      charge += physics.regular_step_charge(state, gains.own_step[step], gains.next_step[step],
                                            own - own_before, next - next_before);
      own = own_before;
      next = next_before;
    }
    charges[row] = charge;
  }
  for (int row = 0; row < count; ++row)
    physics.begin_turn(turning[row], before[row].crystal,
                       physics.felt_charge(before[row], charges[row], hold));
  std::array<Real, kTile> crystals;
  for (int row = 0; row < count; ++row)
    crystals[row] = physics.end_turn(turning[row], before[row].crystal, hold.tilt);
  for (int row = 0; row < count; ++row) {
    const Real capacitance = physics.capacitance_at(physics.gained_share(before[row].crystal));
    physics.store_state(physics.after_hold(before[row], crystals[row], charges[row], capacitance, hold),
                        to[row], dot, lane);
  }
}

/// For the whole width at once, so that memory is read in order.
HWY_INLINE Planes wandering_from(const GlassMemory& memory, float line) {
  Planes planes;
  planes.resize(kWanderingPlanes, memory.tiles);
  const BandBlend blend(memory, line);
  const int triads = memory.tiles * kTile;
  for (int plane = 0; plane < kWanderingPlanes; ++plane) {
    float* to = planes[plane];
    for (int triad = 0; triad < triads; triad += kLanes) store(blend.at(plane, triad), to + triad);
  }
  return planes;
}

HWY_FLATTEN inline void advance_regular(const GlassMemory& memory, int strip) {
  const FramePlan& plan = memory.plan;
  Physics physics(memory, false);
  const int steps = plan.steps;
  // The gains of a short last strip are those of the last 16 rows.
  const int top = strip * kTile;
  const int count = std::min(kTile, memory.panel.rows - top);
  const int skipped = kTile - count;
  const Pulse& pulse = plan.pulses[plan.strip_pulses + strip];
  const StripGains gains(memory, physics, pulse, top - skipped + kTile / 2, steps);

  std::vector<int> lines;
  std::array<float, kMostRegularSteps + kTile> mean_steps{};
  for (int line = pulse.last_line - (count - 1) - steps; line <= pulse.last_line; ++line) {
    if (!lines.empty())
      mean_steps[lines.size()] =
          memory.lines[std::max(line, 0)].mean_v[0] - memory.lines[lines.back()].mean_v[0];
    lines.push_back(std::max(line, 0));
  }
  TileColumns columns(std::move(lines));
  const Planes wandering =
      wandering_from(memory, static_cast<float>(pulse.written_line) - 0.5F * (kTile - 1));

  for (int tile = memory.tiles - 1; tile >= 0; --tile) {
    columns.move_to(memory, physics, tile, top);
    for (int lane = 0; lane < kTile; lane += kLanes) {
      const int triad = tile * kTile + lane;
      LaneGains own;
      find_gains(own, physics, gains, triad, &mean_steps[steps], steps);
#pragma GCC unroll 3
      for (int dot = 0; dot < 3; ++dot) {
        const Physics::Hold hold = physics.with_gate_pulse(
            hold_of(physics, Blended{wandering.from(0)}, dot, triad), pulse.on, pulse.off);
        advance_dots(physics, own, hold, columns.lines() + steps, steps, &memory.earlier.at(tile, top),
                     &memory.now.at(tile, top), count, dot, lane);
      }
    }
  }
}

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
