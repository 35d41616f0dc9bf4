// One frame of some rows of a TFT panel, whatever its gates and columns do, as in shaders/passes/active.comp.
#if defined(PANELSCOPE_CPU_GENERAL) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_GENERAL
#undef PANELSCOPE_CPU_GENERAL
#else
#define PANELSCOPE_CPU_GENERAL
#endif

#include <algorithm>
#include <span>

#include "engine/glass/cpu/kernels/tile_columns.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

/// The rows' writes, one tile at a time. A value for each of a triad's dots is worked out in one unrolled
/// loop, so that the compiler finds what the three have in common.
class GeneralWriter {
 public:
  using Triad = std::array<Real, 3>;
  using Holds = std::array<Physics::Hold, 3>;

  /// The rows lie in one strip. The pulses that feel line 0 may feel the lines from `oldest_line` on.
  GeneralWriter(const GlassMemory& memory, std::span<const int> rows, int oldest_line)
      : memory_(memory),
        top_(rows.front() / kTile * kTile),
        lines_(lines_felt(memory.plan.pulses, rows, oldest_line)),
        columns_(lines_) {
    if (lines_.empty()) return;
    slots_.resize(lines_.back() - lines_.front() + 1);
    for (int slot = 0; slot < std::ssize(lines_); ++slot) slots_[lines_[slot] - lines_.front()] = slot;
  }

  void move_to(Physics& physics, int tile) {
    tile_ = tile;
    columns_.move_to(memory_, physics, tile, top_);
  }

  /// The charge that a row's pulses leave. They are added to `holds`.
  Triad written_charge(Physics& physics, int row, int lane, int oldest_line, const Triad& charge,
                       const Triad& capacitance, Holds& holds) const {
    Triad volts;
    Triad elastance;
#pragma GCC unroll 3
    for (int dot = 0; dot < 3; ++dot) {
      volts[dot] = charge[dot] / capacitance[dot];
      elastance[dot] = physics.elastance_of(capacitance[dot]);
    }
    std::array<Real, 4> settled{};
    for (const Pulse* pulse = &memory_.plan.pulses[row];; pulse = &memory_.plan.pulses[pulse->next]) {
      if (pulse->next != 0 && overwrites(physics, memory_.plan.pulses[pulse->next])) {
#pragma GCC unroll 3
        for (int dot = 0; dot < 3; ++dot) volts[dot] = columns_in(pulse->last_line)->at(dot, lane);
      } else {
        write(physics, *pulse, pulse->first_line == 0 ? oldest_line : pulse->first_line, row, lane, elastance,
              volts, settled);
      }
#pragma GCC unroll 3
      for (int dot = 0; dot < 3; ++dot)
        holds[dot] = physics.with_gate_pulse(holds[dot], pulse->on, pulse->off);
      if (pulse->next == 0) break;
    }
#pragma GCC unroll 3
    for (int dot = 0; dot < 3; ++dot)
      volts[dot] =
          physics.held_charge(volts[dot], capacitance[dot], holds[dot], settled[dot], settled[dot + 1]);
    return volts;
  }

 private:
  /// In rising order.
  static std::vector<int> lines_felt(const std::vector<Pulse>& pulses, std::span<const int> rows,
                                     int oldest_line) {
    std::vector<std::pair<int, int>> runs;
    for (const int row : rows) {
      for (const Pulse* pulse = &pulses[row]; pulse->first_line != kNoLine; pulse = &pulses[pulse->next]) {
        runs.emplace_back(pulse->first_line == 0 ? oldest_line : pulse->first_line, pulse->last_line);
        if (pulse->next == 0) break;
      }
    }
    std::ranges::sort(runs);
    std::vector<int> lines;
    for (const auto& [first, last] : runs) {
      for (int line = lines.empty() ? first : std::max(first, lines.back() + 1); line <= last; ++line)
        lines.push_back(line);
    }
    return lines;
  }

  /// Whether a pulse leaves less than 1e-5 of what a pixel held, wherever it lies. The pulse before it can
  /// then be taken to reach its column's level: a volt of error leaves a fiftieth of a count of charge.
  static bool overwrites(const Physics& physics, const Pulse& pulse) {
    constexpr float kTaus = 11.6F;
    const Constants& panel = physics.panel;
    const float lost_us =
        (panel.row_tau + 0.5F * panel.row_rc) * std::max(panel.gate_on_taus - panel.gate_off_taus, 0.0F);
    return (pulse.off - pulse.on - lost_us) * panel.on_conductance > kTaus * panel.reference_pf;
  }

  [[nodiscard]] const TileColumns::Line* columns_in(int line) const {
    return columns_.lines() + slots_[line - lines_.front()];
  }

  /// `settled` gets the voltages that the columns had reached when the TFT closed.
  void write(Physics& physics, const Pulse& pulse, int first_line, int row, int lane, const Triad& elastance,
             Triad& volts, std::array<Real, 4>& settled) const {
    const Real triad = physics.on_glass(counting_from(tile_ * kTile + lane));
    const Real column_rate = 1.0F / physics.column_tau_at(static_cast<float>(row));
    const TileColumns::Line* columns = columns_in(first_line);
    std::array<Physics::Window, 3> windows;
#pragma GCC unroll 4
    for (int dot = 0; dot < 4; ++dot) settled[dot] = columns->at(dot, lane);
#pragma GCC unroll 3
    for (int dot = 0; dot < 3; ++dot) {
      windows[dot] = physics.window_of(pulse.on, pulse.off, triad, elastance[dot]);
      volts[dot] = physics.written_volts(volts[dot], settled[dot], windows[dot], elastance[dot]);
    }
    for (int line = first_line + 1; line <= pulse.last_line; ++line, ++columns) {
      const float time = memory_.lines[line].record.x;
      const float mean_step = memory_.lines[line].mean_v[0] - memory_.lines[line - 1].mean_v[0];
      const Real made = 1.0F - physics.step_left(time, windows[0], column_rate);
      std::array<Real, 4> step;
#pragma GCC unroll 4
      for (int dot = 0; dot < 4; ++dot) {
        step[dot] = columns[1].at(dot, lane) - columns[0].at(dot, lane);
        settled[dot] += step[dot] * made;
      }
#pragma GCC unroll 3
      for (int dot = 0; dot < 3; ++dot)
        volts[dot] += physics.step_volts(physics.step_gains(time, windows[dot], column_rate, elastance[dot]),
                                         step[dot], step[dot + 1], mean_step);
    }
  }

  const GlassMemory& memory_;
  int top_;
  std::vector<int> lines_;
  /// Where `columns_` has each line, from the first of `lines_` on.
  std::vector<int> slots_;
  TileColumns columns_;
  int tile_ = 0;
};

/// Puts back the triads that `mask` names.
HWY_INLINE void restore_triads(Mask mask, const StateRow& from, StateRow& to, int lane) {
  const auto lanes = hn::RebindMask(IntTag(), mask);
  for (int dot = 0; dot < 3; ++dot)
    store(hn::IfThenElse(lanes, load(&from.dots[dot][lane]), load(&to.dots[dot][lane])), &to.dots[dot][lane]);
  store(hn::IfThenElse(lanes, load(&from.slow[lane]), load(&to.slow[lane])), &to.slow[lane]);
}

/// With `oldest_line` below 0 the rows have been run already, and a triad changes only if it feels the last
/// frame's lines.
HWY_FLATTEN inline void advance_general(const GlassMemory& memory, std::span<const int> rows,
                                        int oldest_line) {
  Physics physics(memory, false);
  GeneralWriter writer(memory, rows, oldest_line);
  for (int tile = memory.tiles - 1; tile >= 0; --tile) {
    writer.move_to(physics, tile);
    for (const int row : rows) {
      const Pulse& pulse = memory.plan.pulses[row];
      const bool written = pulse.first_line != kNoLine;
      const BandBlend wandering(memory, written ? pulse.written_line : 0.0F);
      StateRow& to = memory.now.at(tile, row);
      for (int lane = 0; lane < kTile; lane += kLanes) {
        std::array<Physics::State, 3> before;
        GeneralWriter::Triad held, capacitance;
        GeneralWriter::Holds idle;
#pragma GCC unroll 3
        for (int dot = 0; dot < 3; ++dot) {
          before[dot] = physics.state_of(memory.earlier.at(tile, row), dot, lane);
          held[dot] = before[dot].charge;
          capacitance[dot] = physics.capacitance_at(physics.gained_share(before[dot].crystal));
          idle[dot] = hold_of(physics, wandering, dot, tile * kTile + lane);
        }
        GeneralWriter::Holds holds = idle;
        GeneralWriter::Triad charge = held;
        GeneralWriter::Triad without = held;
        for (int oldest = 0; written; oldest = oldest_line) {
          without = charge;
          holds = idle;
          charge = writer.written_charge(physics, row, lane, oldest, held, capacitance, holds);
          if (oldest == oldest_line) break;
        }
        std::array<Physics::Turning, 3> turning;
#pragma GCC unroll 3
        for (int dot = 0; dot < 3; ++dot)
          physics.begin_turn(turning[dot], before[dot].crystal,
                             physics.felt_charge(before[dot], charge[dot], holds[dot]));
        StateRow first_run;
        if (oldest_line < 0) first_run = to;
#pragma GCC unroll 3
        for (int dot = 0; dot < 3; ++dot) {
          const Real crystal = physics.end_turn(turning[dot], before[dot].crystal, holds[dot].tilt);
          physics.store_state(
              physics.after_hold(before[dot], crystal, charge[dot], capacitance[dot], holds[dot]), to, dot,
              lane);
        }
        if (oldest_line == 0) continue;
        Mask unfelt = physics.unfelt(charge[0] - without[0], capacitance[0]);
        for (int dot = 1; dot < 3; ++dot)
          unfelt = hn::And(unfelt, physics.unfelt(charge[dot] - without[dot], capacitance[dot]));
        restore_triads(unfelt, first_run, to, lane);
      }
    }
  }
}

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
