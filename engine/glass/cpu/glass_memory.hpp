// What the kernels read and write. A tile is 16 triads wide, whatever the width of the processor's vectors,
// and keeps the first, second and third dots of its triads in three planes.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <vector>

#include "engine/glass/model/frame_plan.hpp"
#include "engine/glass/model/glass_shape.hpp"
#include "engine/glass/model/tables.hpp"
#include "engine/glass/state_copy.hpp"

namespace panelscope::cpu {

constexpr int kTile = shader::kStateTileSide;
static_assert(kTile == shader::kRegularRows && padded_dots(1) == 3 * kTile);
constexpr std::size_t kCacheLine = 64;

constexpr int tiles_for(int count) { return (count + kTile - 1) / kTile; }

template <class Value>
using TilePlanes = std::array<std::array<Value, kTile>, 3>;

/// One row of a tile, with the bits of a StateCopy.
struct alignas(kCacheLine) StateRow {
  TilePlanes<std::int32_t> dots;
  std::array<std::int32_t, kTile> slow;
};

/// Of the whole glass. A strip is the tiles of 16 rows.
class States {
 public:
  /// Their values are not set.
  States(int triads, int rows);

  [[nodiscard]] StateRow& at(int tile, int row) const {
    return rows_[(row / kTile * tiles_ + tile) * kTile + row % kTile];
  }
  [[nodiscard]] std::span<StateRow> strip(int index) const {
    return {&at(0, index * kTile), static_cast<std::size_t>(tiles_) * kTile};
  }

  [[nodiscard]] StateCopy share() const;
  /// Before they are written: leaves the memory to the copies that share it. The values are then no longer
  /// set.
  void unshare();

 private:
  int tiles_;
  int strips_;
  std::shared_ptr<StateRow[]> rows_;
};

/// The drivers' outputs. All is 0 beyond the glass.
struct alignas(kCacheLine) OutputTile {
  TilePlanes<float> deviation;
  TilePlanes<float> connected;
  TilePlanes<float> on_glass;
  TilePlanes<std::int32_t> inverted;
};

/// Rows of numbers, each with one for every triad and a tile of zeros after them.
class Planes {
 public:
  /// A kernel keeps one in registers, where no store can change it.
  struct Reader {
    [[nodiscard]] const float* operator[](int plane) const { return first + plane * stride; }

    const float* first;
    std::size_t stride;
  };

  /// Its plane 0 is this one.
  [[nodiscard]] Reader from(int plane) const { return {(*this)[plane], stride_ * kTile}; }
  void resize(int count, int tiles) {
    stride_ = tiles + 1;
    tiles_.resize(count * stride_);
  }
  [[nodiscard]] float* operator[](int plane) { return reinterpret_cast<float*>(&tiles_[plane * stride_]); }
  [[nodiscard]] const float* operator[](int plane) const {
    return reinterpret_cast<const float*>(&tiles_[plane * stride_]);
  }

 private:
  struct alignas(kCacheLine) Tile {
    std::array<float, kTile> values;
  };
  std::vector<Tile> tiles_;
  std::size_t stride_ = 0;
};

/// The lines of the last frame, which its views need too. Those that are carried from the frame before count
/// back from -1.
class HeldLines {
 public:
  struct Line {
    /// Of an active matrix: when it starts to drive, its polarity, and Vcom. Of a passive one: a clear bit's
    /// level, a set bit's, and the selected row's.
    glm::vec3 record;
    float duration;
    /// Of the columns, for each half of the glass.
    std::array<float, 2> mean_v;
    /// Whether the record or the duration is new.
    bool changed;
  };

  explicit HeldLines(const GlassShape& shape);
  /// Leaves one line of zeros.
  void clear();
  /// Takes all of a new frame but its samples. `last` has the frame before it.
  void begin_frame(const FramePlan& plan, const HeldLines& last);
  /// Takes a band's samples. False if its lines are just as this object held them before, so that their sums
  /// hold too.
  bool take_band(const DriveFrame& frame, int band);
  /// The sums of the lines that it holds will not hold for the next frame.
  void outdate_sums() { summed_lines_ = 0; }

  [[nodiscard]] Line& operator[](int line) { return lines_[before_ + line]; }
  [[nodiscard]] const Line& operator[](int line) const { return lines_[before_ + line]; }
  /// A vector may be read from any of them.
  [[nodiscard]] std::uint8_t* samples(int line) { return &samples_[(before_ + line) * stride_]; }
  [[nodiscard]] const std::uint8_t* samples(int line) const { return &samples_[(before_ + line) * stride_]; }

 private:
  int before_;
  int summed_lines_ = 0;
  std::size_t stride_;
  std::vector<Line> lines_;
  /// With room for the longest frame. The system maps only what is written.
  std::unique_ptr<std::uint8_t[]> samples_;
};

struct GlassMemory {
  explicit GlassMemory(const GlassModel& model);

  /// Those that are not empty.
  void take_tables(TableBaker::Tables tables);
  /// `cycle` is the frames in which the lines of a still picture repeat.
  void begin_frame(const FramePlan& next, const shader::FrameConstants& constants, std::size_t cycle);
  /// As before the first frame, but for the states.
  void forget_frames();
  /// Where a row's samples are, and its columns' sums: the lower half of a dual scan has its own.
  [[nodiscard]] int half_of(int row) const { return shape.passive && row >= panel.scanned_rows ? 1 : 0; }

  GlassShape shape;
  int tiles;
  int strips;
  int sample_bytes;
  bool hastened = false;
  shader::Constants panel{};
  shader::FrameConstants frame{};

  std::vector<glm::vec4> steps;
  std::vector<glm::vec4> light;
  /// Of each entry of `light`.
  std::vector<float> luminance;
  /// By table, then by sample and polarity.
  std::array<std::vector<float>, 4> levels;
  std::vector<OutputTile> outputs;

  FramePlan plan;
  HeldLines lines;
  /// By band and dot: the integral of a column's voltage.
  Planes band_sums;
  /// Those of the frames before, the oldest first. A still picture's lines come round with the drive's cycle,
  /// so the next frame takes over the oldest, and sums only the bands that have changed.
  std::deque<std::pair<HeldLines, Planes>> past_frames;
  /// Of an active matrix, the Wandering at the start of each band; of a passive one, each half's ColumnSums.
  Planes column_sums;
  States now;
  States earlier;
};

/// The planes of `column_sums` for each band, and for each half.
constexpr int kWanderingPlanes = 6;
constexpr int kPassivePlanes = 3 * shader::kPassiveSums + 1;

}  // namespace panelscope::cpu
