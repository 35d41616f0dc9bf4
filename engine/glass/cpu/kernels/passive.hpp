// One frame of a passive matrix: the sums over each column's waveform, and then the rms at each pixel.
#if defined(PANELSCOPE_CPU_PASSIVE) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_PASSIVE
#undef PANELSCOPE_CPU_PASSIVE
#else
#define PANELSCOPE_CPU_PASSIVE
#endif

#include <algorithm>

#include "engine/glass/cpu/kernels/latches.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

using TriadSegments = std::array<Physics::Segments, 3>;

HWY_INLINE TriadSegments segments_in(const GlassMemory& memory, int line, int half, int tile, int lane) {
  const std::array<Real, 3> volts = LineLevels(memory, kVoltsTable, line, half).segments_at(tile, lane);
  const HeldLines::Line& held = memory.lines[line];
  TriadSegments segments;
#pragma GCC unroll 3
  for (int dot = 0; dot < 3; ++dot)
    segments[dot] = {volts[dot] * load(&memory.outputs[tile].connected[dot][lane]), held.mean_v[half],
                     held.record.z};
  return segments;
}

HWY_INLINE void store_sums(const Physics::ColumnSums& sums, Planes& planes, int half, int dot, int triad) {
  const int first = half * kPassivePlanes + dot * kPassiveSums;
  const std::array<Real, kPassiveSums> each{sums.u_t, sums.uu_t, sums.du_du, sums.u_du, sums.u_m, sums.du_m};
  for (int i = 0; i < kPassiveSums; ++i) store(each[i], planes[first + i] + triad);
  store(sums.m_m, planes[(half + 1) * kPassivePlanes - 1] + triad);
}

HWY_INLINE Physics::ColumnSums load_sums(const Planes& planes, int half, int dot, int triad) {
  const int first = half * kPassivePlanes + dot * kPassiveSums;
  return {load(planes[first] + triad),
          load(planes[first + 1] + triad),
          load(planes[first + 2] + triad),
          load(planes[first + 3] + triad),
          load(planes[first + 4] + triad),
          load(planes[first + 5] + triad),
          load(planes[(half + 1) * kPassivePlanes - 1] + triad)};
}

HWY_FLATTEN inline void sum_passive_columns(GlassMemory& memory, int tile) {
  Physics physics(memory, true);
  for (int half = 0; half < static_cast<int>(memory.shape.halves); ++half) {
    for (int lane = 0; lane < kTile; lane += kLanes) {
      const Physics::ColumnSums none{0.0F, 0.0F, 0.0F, 0.0F, 0.0F, 0.0F, 0.0F};
      std::array<Physics::ColumnSums, 3> sums{none, none, none};
      TriadSegments last = segments_in(memory, 0, half, tile, lane);
      for (int line = 0; line < physics.frame.line_count; ++line) {
        const TriadSegments now = segments_in(memory, line, half, tile, lane);
#pragma GCC unroll 3
        for (int dot = 0; dot < 3; ++dot)
          sums[dot] = physics.with_line(sums[dot], last[dot], now[dot], memory.lines[line].duration);
        last = now;
      }
#pragma GCC unroll 3
      for (int dot = 0; dot < 3; ++dot)
        store_sums(sums[dot], memory.column_sums, half, dot, tile * kTile + lane);
    }
  }
}

/// Of a vector of triads in one row.
HWY_INLINE std::array<Physics::Exposure, 3> exposures_of(const GlassMemory& memory, Physics& physics, int row,
                                                         int tile, int lane) {
  const int half = memory.half_of(row);
  const int triad = tile * kTile + lane;
  // The lower half of a dual scan is driven from the bottom edge.
  const Physics::Delays delays =
      physics.delays_at(physics.on_glass(counting_from(triad)),
                        static_cast<float>(half == 0 ? row : physics.panel.rows - 1 - row));
  std::array<Physics::Exposure, 3> exposures;
#pragma GCC unroll 3
  for (int dot = 0; dot < 3; ++dot)
    exposures[dot] = physics.idle_exposure(load_sums(memory.column_sums, half, dot, triad), delays);
  for (const Pulse* pulse = &memory.plan.pulses[row]; pulse->first_line != kNoLine;
       pulse = &memory.plan.pulses[pulse->next]) {
    TriadSegments last = segments_in(memory, std::max(pulse->first_line - 1, 0), half, tile, lane);
    float last_w = pulse->first_line == 0 ? last[0].select_v : 0.0F;
    // One line more, for the row's falling edge.
    for (int line = pulse->first_line; line <= std::min(pulse->last_line + 1, physics.frame.line_count - 1);
         ++line) {
      const TriadSegments now = segments_in(memory, line, half, tile, lane);
      const float w = line <= pulse->last_line ? now[0].select_v : 0.0F;
#pragma GCC unroll 3
      for (int dot = 0; dot < 3; ++dot)
        exposures[dot] = physics.with_selection(exposures[dot], last[dot], now[dot], last_w, w,
                                                memory.lines[line].duration, delays);
      last = now;
      last_w = w;
    }
    if (pulse->next == 0) break;
  }
  return exposures;
}

HWY_FLATTEN inline void advance_passive(const GlassMemory& memory, int strip) {
  Physics physics(memory, true);
  const int top = strip * kTile;
  const int count = std::min(kTile, physics.panel.rows - top);
  const float* ions = memory.plan.ions();
  struct Exposed {
    Real crystal;
    Real mean_v;
    Physics::Turning turning;
  };
  std::array<std::array<Exposed, 3>, kTile> rows;
  for (int tile = 0; tile < memory.tiles; ++tile) {
    const StateRow* from = &memory.earlier.at(tile, top);
    StateRow* to = &memory.now.at(tile, top);
    for (int lane = 0; lane < kTile; lane += kLanes) {
      for (int row = 0; row < count; ++row) {
        const std::array<Physics::Exposure, 3> exposures =
            exposures_of(memory, physics, top + row, tile, lane);
#pragma GCC unroll 3
        for (int dot = 0; dot < 3; ++dot) {
          Exposed& exposed = rows[row][dot];
          exposed.crystal = physics.state_of(from[row], dot, lane).crystal;
          exposed.mean_v = physics.mean_volts(exposures[dot]);
          const int start = memory.half_of(top + row) * physics.panel.half_dots;
          const Real ions_v = ions[physics.row_ions_index(top + row)] -
                              load(ions + physics.column_ions_index(start, dot, tile * kTile + lane));
          physics.begin_turn(exposed.turning, exposed.crystal, physics.rms_volts(exposures[dot], ions_v));
        }
      }
      for (int row = 0; row < count; ++row) {
        for (int dot = 0; dot < 3; ++dot) {
          const auto& [crystal, mean_v, turning] = rows[row][dot];
          physics.store_state({physics.end_turn(turning, crystal, 0.0F), turning.charge, mean_v}, to[row],
                              dot, lane);
        }
      }
    }
  }
}

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
