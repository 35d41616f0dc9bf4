// What the columns of an active matrix do, as the pixels of one tile meet it.
#if defined(PANELSCOPE_CPU_TILE_COLUMNS) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_TILE_COLUMNS
#undef PANELSCOPE_CPU_TILE_COLUMNS
#else
#define PANELSCOPE_CPU_TILE_COLUMNS
#endif

#include <hwy/cache_control.h>

#include <vector>

#include "engine/glass/cpu/kernels/latches.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

/// The voltages that a tile's columns settle at in some lines. It must go through the tiles from right to
/// left, since a tile's last pixel feels the first column of the next.
class TileColumns {
 public:
  struct alignas(kCacheLine) Line {
    /// Dot 3 is the first of the next triad.
    [[nodiscard]] HWY_INLINE Real at(int dot, int lane) const { return load(&volts[kStarts[dot] + lane]); }

    /// The first dots lie last, so that the next tile's first can follow them.
    static constexpr std::array<int, 4> kStarts{2 * kTile, 0, kTile, 2 * kTile + 1};
    std::array<float, 3 * kTile + 1> volts;
  };

  explicit TileColumns(std::vector<int> lines) : numbers_(std::move(lines)), lines_(numbers_.size()) {}

  void move_to(const GlassMemory& memory, Physics& physics, int tile) {
    const OutputTile& outputs = memory.outputs[tile];
    for (std::size_t slot = 0; slot < lines_.size(); ++slot) {
      const LineLevels levels(memory, kVoltsTable, numbers_[slot]);
      const float vcom = memory.lines[numbers_[slot]].record.z;
      if (tile >= 2)
        hwy::Prefetch(memory.lines.samples(numbers_[slot]) + 3 * kTile * (tile - 2) * memory.sample_bytes);
      float* volts = lines_[slot].volts.data();
      volts[3 * kTile] = volts[Line::kStarts[0]];
      for (int lane = 0; lane < kTile; lane += kLanes) {
        const std::array<Real, 3> ladder = levels.at(tile, lane);
#pragma GCC unroll 3
        for (int dot = 0; dot < 3; ++dot) {
          store(physics.column_volts(ladder[dot], load(&outputs.deviation[dot][lane]),
                                     load(&outputs.connected[dot][lane]), vcom),
                volts + Line::kStarts[dot] + lane);
        }
      }
    }
  }

  /// In the order in which the lines were given.
  [[nodiscard]] const Line* lines() const { return lines_.data(); }

 private:
  std::vector<int> numbers_;
  std::vector<Line> lines_;
};

/// Between the starts of two bands. Dot 3 is the first of the next triad.
HWY_INLINE Real wandering_at(const GlassMemory& memory, int first_plane, float line, int dot, int triad) {
  const float band = line / static_cast<float>(kBandLines);
  const int before = static_cast<int>(band);
  const float part = band - static_cast<float>(before);
  const int plane = kWanderingPlanes * before + first_plane + dot % 3;
  const int index = triad + dot / 3;
  return load(memory.column_sums[plane] + index) * (1 - part) +
         load(memory.column_sums[plane + kWanderingPlanes] + index) * part;
}

/// For a row that is written in this line.
HWY_INLINE Physics::Hold hold_from(const GlassMemory& memory, Physics& physics, float line, int dot,
                                   int triad) {
  return physics.hold_of(
      wandering_at(memory, 0, line, dot, triad), wandering_at(memory, 0, line, dot + 1, triad),
      wandering_at(memory, 3, line, dot, triad), wandering_at(memory, 3, line, dot + 1, triad));
}

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
