// The sums over the columns' voltages that a frame needs before any pixel can be run: along each line, and
// down each column. The outputs' own deviations average out of them, so they are left out.
#if defined(PANELSCOPE_CPU_SUMS) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_SUMS
#undef PANELSCOPE_CPU_SUMS
#else
#define PANELSCOPE_CPU_SUMS
#endif

#include <algorithm>
#include <numeric>

#include "engine/glass/cpu/kernels/latches.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

/// Adds a line to the band's sums in `down`, unless that is null, and gives the sum along it. That has a part
/// for each triad of a tile, so that it is added up in one order on all instruction sets.
HWY_INLINE float sum_line(const GlassMemory& memory, int line, int half, const std::array<float*, 3>* down) {
  const LineLevels levels(memory, kClippedTable, line, half);
  const float duration = memory.lines[line].duration;
  const int tiles = memory.tiles;
  const OutputTile* outputs = memory.outputs.data();
  std::array<float, kTile> along{};
  for (int lane = 0; lane < kTile; lane += kLanes) {
    Real sum = 0.0F;
    for (int tile = 0; tile < tiles; ++tile) {
      const std::array<Real, 3> volts =
          down != nullptr ? levels.at(tile, lane) : levels.segments_at(tile, lane);
      Real triad = 0.0F;
#pragma GCC unroll 3
      for (int dot = 0; dot < 3; ++dot) {
        triad += tile + 1 < tiles ? volts[dot] : volts[dot] * load(&outputs[tile].on_glass[dot][lane]);
        if (down == nullptr) continue;
        float* column = (*down)[dot] + tile * kTile + lane;
        store(load(column) + volts[dot] * duration, column);
      }
      sum += triad;
    }
    store(sum, &along[lane]);
  }
  return std::accumulate(along.begin(), along.end(), 0.0F);
}

/// Gives each line of a band its mean and, on an active matrix, fills the band's sums.
HWY_FLATTEN inline void sum_band(GlassMemory& memory, int band) {
  const int end = std::min((band + 1) * kBandLines, memory.frame.line_count);
  if (memory.shape.passive) {
    for (int line = band * kBandLines; line < end; ++line) {
      for (int half = 0; half < static_cast<int>(memory.shape.halves); ++half)
        memory.lines[line].mean_v[half] = sum_line(memory, line, half, nullptr) * memory.panel.dot_share;
    }
    return;
  }
  const int triads = memory.tiles * kTile;
  const std::array down{memory.band_sums[3 * band], memory.band_sums[3 * band + 1],
                        memory.band_sums[3 * band + 2]};
  for (float* plane : down) std::fill_n(plane, triads, 0.0F);
  float vcom_down = 0;
  for (int line = band * kBandLines; line < end; ++line) {
    HeldLines::Line& held = memory.lines[line];
    held.mean_v[0] = sum_line(memory, line, 0, &down) * memory.panel.dot_share - held.record.z;
    vcom_down += held.record.z * held.duration;
  }
  for (float* plane : down) {
    for (int triad = 0; triad < triads; triad += kLanes)
      store(load(plane + triad) - vcom_down, plane + triad);
  }
}

/// For a row that is written at the start of each band: what a tile's columns do until its next write.
HWY_FLATTEN inline void sum_active_columns(GlassMemory& memory, int tile) {
  const FramePlan& plan = memory.plan;
  Physics physics(memory, false);
  const auto elapsed_at = [&](int band) {
    return plan.lines[plan.line_count + band].x / memory.frame.duration;
  };
  for (int dot = 0; dot < 3; ++dot) {
    for (int lane = 0; lane < kTile; lane += kLanes) {
      const int triad = tile * kTile + lane;
      const Real connected = load(&memory.outputs[tile].connected[dot][lane]);
      Physics::Moments total{0.0F, 0.0F};
      for (int band = 0; band < plan.band_count; ++band)
        total = physics.with_lines(total, load(memory.band_sums[3 * band + dot] + triad), elapsed_at(band),
                                   elapsed_at(band + 1));
      Physics::Moments earlier{0.0F, 0.0F};
      for (int band = 0; band <= plan.band_count; ++band) {
        const Physics::Wandering wandering =
            physics.wandering_after(total, earlier, elapsed_at(band), connected);
        store(wandering.mean, memory.column_sums[kWanderingPlanes * band + dot] + triad);
        store(wandering.tilt, memory.column_sums[kWanderingPlanes * band + 3 + dot] + triad);
        if (band < plan.band_count)
          earlier = physics.with_lines(earlier, load(memory.band_sums[3 * band + dot] + triad),
                                       elapsed_at(band), elapsed_at(band + 1));
      }
    }
  }
}

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
