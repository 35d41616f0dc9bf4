// What the columns of an active matrix do, as the pixels of one tile meet it.
#if defined(PANELSCOPE_CPU_TILE_COLUMNS) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_TILE_COLUMNS
#undef PANELSCOPE_CPU_TILE_COLUMNS
#else
#define PANELSCOPE_CPU_TILE_COLUMNS
#endif

#include <hwy/cache_control.h>

#include <cstring>
#include <vector>

#include "engine/glass/cpu/kernels/latches.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

HWY_INLINE void prefetch_row(const StateRow& row) {
  for (const auto& dots : row.dots) hwy::Prefetch(dots.data());
  hwy::Prefetch(row.slow.data());
}

/// Whether a tile's columns settle at the same voltages in two lines. Video in two bytes a sample is not
/// looked at.
HWY_INLINE bool same_columns(const GlassMemory& memory, int line, int other, int tile) {
  constexpr int kBytes = 3 * kTile;
  const glm::vec3& a = memory.lines[line].record;
  const glm::vec3& b = memory.lines[other].record;
  return memory.sample_bytes == 1 && a.y == b.y && a.z == b.z &&
         std::memcmp(memory.lines.samples(line) + tile * kBytes, memory.lines.samples(other) + tile * kBytes,
                     kBytes) == 0;
}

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

  /// Meanwhile it has the states of the next tile fetched, for the strip that starts at `top`.
  void move_to(const GlassMemory& memory, Physics& physics, int tile, int top) {
    const OutputTile& outputs = memory.outputs[tile];
    for (std::size_t slot = 0; slot < lines_.size(); ++slot) {
      const LineLevels levels(memory, kVoltsTable, numbers_[slot]);
      const float vcom = memory.lines[numbers_[slot]].record.z;
      if (tile >= 2)
        hwy::Prefetch(memory.lines.samples(numbers_[slot]) + 3 * kTile * (tile - 2) * memory.sample_bytes);
      if (slot < kTile && tile > 0) {
        prefetch_row(memory.earlier.at(tile - 1, top + slot));
        prefetch_row(memory.now.at(tile - 1, top + slot));
      }
      float* volts = lines_[slot].volts.data();
      volts[3 * kTile] = volts[Line::kStarts[0]];
      // Reading the table takes a quarter of a frame's time, and most drawn pictures have stretches that
      // repeat the last line of the same polarity.
      if (slot >= 2 && same_columns(memory, numbers_[slot], numbers_[slot - 2], tile)) {
        for (int i = 0; i < 3 * kTile; i += kLanes) store(load(&lines_[slot - 2].volts[i]), volts + i);
        continue;
      }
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

/// The planes of the Wandering for a row that is written in some line, between the starts of two bands.
class BandBlend {
 public:
  HWY_INLINE BandBlend(const GlassMemory& memory, float line) {
    const float band = line / kBandLines;
    const int before = static_cast<int>(band);
    before_ = memory.column_sums.from(kWanderingPlanes * before);
    part_ = band - static_cast<float>(before);
  }

  [[nodiscard]] HWY_INLINE Real at(int plane, int triad) const {
    return load(before_[plane] + triad) * (1 - part_) +
           load(before_[plane + kWanderingPlanes] + triad) * part_;
  }

 private:
  Planes::Reader before_;
  float part_;
};

/// Those planes, once they are blended.
struct Blended {
  [[nodiscard]] HWY_INLINE Real at(int plane, int triad) const { return load(planes[plane] + triad); }

  Planes::Reader planes;
};

template <class Wandering>
HWY_INLINE Physics::Hold hold_of(Physics& physics, const Wandering& wandering, int dot, int triad) {
  const int next = (dot + 1) % 3;
  const int next_triad = triad + (dot + 1) / 3;
  return physics.hold_of(wandering.at(dot, triad), wandering.at(next, next_triad),
                         wandering.at(3 + dot, triad), wandering.at(3 + next, next_triad));
}

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
