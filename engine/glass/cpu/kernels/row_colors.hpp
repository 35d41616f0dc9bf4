// The colours that a view gives one row of the glass, in linear light, as in shaders/passes/maps.glsl.
#if defined(PANELSCOPE_CPU_ROW_COLORS) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_ROW_COLORS
#undef PANELSCOPE_CPU_ROW_COLORS
#else
#define PANELSCOPE_CPU_ROW_COLORS
#endif

#include <algorithm>

#include "engine/base/color.hpp"
#include "engine/glass/cpu/image_plan.hpp"
#include "engine/glass/cpu/kernels/latches.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

class RowColors {
 public:
  RowColors(const GlassMemory& memory, const ImagePlan& plan, const glm::vec4* map)
      : memory_(memory),
        plan_(plan),
        map_(map),
        mono_(plan.filter == ColorFilter::none),
        triads_(plan.triads()) {
    const int tiles = plan.end_tile - plan.first_tile;
    colors_.resize(plan.by_dot ? 9 : 3, tiles);
    if (plan.view != View::light && plan.view != View::mean) values_.resize(3, tiles);
    if (plan.view == View::flicker) luminances_.resize(2, 3 * tiles);
  }

  void paint(int row) {
    row_ = row;
    if (plan_.view == View::light || plan_.view == View::mean) return paint_light();
    find_values();
    if (plan_.view == View::latched || plan_.pixels == Pixels::values) return copy_values();
    paint_map();
  }

  /// For each triad of the plan. `dot` is 0 unless the plan is by dot.
  [[nodiscard]] const float* channel(int dot, int color) const { return colors_[3 * dot + color]; }

 private:
  /// The odd rows of a delta filter start with blue. A mono triad's three pixels count as the three colours.
  [[nodiscard]] int dot_of(int color, int row) const {
    return plan_.filter == ColorFilter::delta && row % 2 == 1 ? (color + 1) % 3 : color;
  }
  [[nodiscard]] int table_of(int color) const { return mono_ ? 0 : color * kCellStates; }
  [[nodiscard]] const StateRow& row_at(const States& states, int row, int index) const {
    return states.at(plan_.first_tile + index / kTile, row);
  }

  void put(const Entry& color, int dot, int index) {
    store(color.x, colors_[3 * dot] + index);
    store(color.y, colors_[3 * dot + 1] + index);
    store(color.z, colors_[3 * dot + 2] + index);
  }

  static Loaded nearest(Physics& physics, const glm::vec4* table, Real share) {
    return load_entries(table, to_ints(physics.light_place(share) + 0.5F));
  }

  /// An image of floats interpolates its tables. For one of bytes, the nearest entry is well within a step.
  Entry read(Physics& physics, const glm::vec4* table, Real share) const {
    if (!plan_.floats()) return transposed(nearest(physics, table, share));
    const Real at = physics.light_place(share);
    const Ints below = hn::Min(to_ints(at), ints(kCellStates - 2));
    const Real part = at - to_real(below);
    const Entry a = transposed(load_entries(table, below));
    const Entry b = transposed(load_entries(table + 1, below));
    return {a.x + (b.x - a.x) * part, a.y + (b.y - a.y) * part, a.z + (b.z - a.z) * part, 0.0F};
  }

  Real crystal_of(Physics& physics, const States& states, int row, int color, int index) const {
    return physics.state_of(row_at(states, row, index), dot_of(color, row), index % kTile).crystal;
  }

  /// The usual case, in which a pixel's three entries are added before they are transposed.
  Loaded pixel_light(Physics& physics, const States& states, int index) const {
    const glm::vec4* light = memory_.light.data();
    return nearest(physics, light, crystal_of(physics, states, row_, 0, index)) +
           nearest(physics, light + kCellStates, crystal_of(physics, states, row_, 1, index)) +
           nearest(physics, light + 2 * kCellStates, crystal_of(physics, states, row_, 2, index));
  }

  HWY_NOINLINE HWY_FLATTEN void paint_light() {
    Physics physics(memory_, false);
    const bool mean = plan_.view == View::mean;
    if (!plan_.by_dot && !plan_.floats()) {
      for (int index = 0; index < triads_ && !mean; index += kLanes)
        put(transposed(pixel_light(physics, memory_.now, index)), 0, index);
      for (int index = 0; index < triads_ && mean; index += kLanes) {
        const Entry sum = transposed(pixel_light(physics, memory_.now, index) +
                                     pixel_light(physics, memory_.earlier, index));
        put({0.5F * sum.x, 0.5F * sum.y, 0.5F * sum.z, 0.0F}, 0, index);
      }
      return;
    }
    for (int color = 0; color < 3; ++color) {
      const int dot = plan_.by_dot ? dot_of(color, row_) : 0;
      for (int frame = 0; frame < (mean ? 2 : 1); ++frame) {
        const bool adds = frame > 0 || (!plan_.by_dot && color > 0);
        const Real weight = mean ? 0.5F : 1.0F;
        for (int index = 0; index < triads_; index += kLanes) {
          const Entry light =
              read(physics, &memory_.light[table_of(color)],
                   crystal_of(physics, frame == 0 ? memory_.now : memory_.earlier, row_, color, index));
          Entry sum{weight * light.x, weight * light.y, weight * light.z, 0.0F};
          if (adds)
            sum = {sum.x + load(channel(dot, 0) + index), sum.y + load(channel(dot, 1) + index),
                   sum.z + load(channel(dot, 2) + index), 0.0F};
          put(sum, dot, index);
        }
      }
    }
  }

  /// Adds the luminance of each pixel of a row to its slot in `sums`.
  HWY_NOINLINE HWY_FLATTEN void add_luminance(const States& states, int row, float* sums) const {
    Physics physics(memory_, false);
    for (int index = 0; index < triads_; index += kLanes) {
#pragma GCC unroll 3
      for (int color = 0; color < 3; ++color) {
        const Real at = physics.light_place(crystal_of(physics, states, row, color, index));
        const Ints below = hn::Min(to_ints(at), ints(kCellStates - 2));
        Offsets offsets;
        offsets.set(hn::ShiftLeft<2>(below));
        const Entry near =
            transposed(load_entries(&memory_.luminance[table_of(color)], offsets.bytes.data()));
        float* sum = sums + (mono_ ? color * triads_ : 0) + index;
        store(load(sum) + (near.x + (near.y - near.x) * (at - to_real(below))), sum);
      }
    }
  }

  /// Gives each colour a table's entries for what the row was last written with; 0 if this frame did not
  /// write it.
  HWY_NOINLINE HWY_FLATTEN void find_written(int table) {
    const int line = memory_.pulses[row_].written_line;
    if (line == kNoLine) return fill_values(0);
    const LineLevels levels(memory_, table, line, memory_.half_of(row_));
    for (int index = 0; index < triads_; index += kLanes) {
      const int tile = plan_.first_tile + index / kTile;
      const std::array<Real, 3> written = levels.at(tile, index % kTile);
      for (int color = 0; color < 3; ++color) {
        const int dot = dot_of(color, row_);
        store(written[dot] * load(&memory_.outputs[tile].connected[dot][index % kTile]),
              values_[color] + index);
      }
    }
  }

  void fill_values(float value) {
    for (int color = 0; color < 3; ++color) std::fill_n(values_[color], triads_, value);
  }

  /// Of a quantity that a colour pixel has only one of.
  void put_value(Real value, int slot) {
    if (mono_) return store(value, values_[slot / triads_] + slot % triads_);
    for (int color = 0; color < 3; ++color) store(value, values_[color] + slot);
  }

  HWY_NOINLINE HWY_FLATTEN void find_flicker() {
    const int top = plan_.flicker_top(row_);
    if (std::exchange(flicker_top_, top) == top) return;
    const int slots = (mono_ ? 3 : 1) * triads_;
    for (int frame = 0; frame < 2; ++frame) {
      std::fill_n(luminances_[frame], slots, 0.0F);
      for (int row = top; row < top + kFlickerBlockHeight; ++row)
        add_luminance(frame == 0 ? memory_.now : memory_.earlier, row, luminances_[frame]);
    }
    Physics physics(memory_, false);
    for (int slot = 0; slot < slots; slot += kLanes) {
      Real now = 0.0F;
      Real before = 0.0F;
      for (const std::vector<std::int32_t>& column : plan_.flicker_slots) {
        now += gather(luminances_[0], load(&column[slot]));
        before += gather(luminances_[1], load(&column[slot]));
      }
      put_value(physics.flicker_percent(now, before), slot);
    }
  }

  HWY_NOINLINE HWY_FLATTEN void find_error() {
    const int slots = (mono_ ? 3 : 1) * triads_;
    luminances_.resize(1, slots / kTile);
    std::fill_n(luminances_[0], slots, 0.0F);
    add_luminance(memory_.now, row_, luminances_[0]);
    add_luminance(memory_.earlier, row_, luminances_[0]);
    find_written(kTargetTable);
    Physics physics(memory_, false);
    constexpr std::array<float, 3> kShares{luminance(1, 0, 0), luminance(0, 1, 0), luminance(0, 0, 1)};
    for (int slot = 0; slot < slots; slot += kLanes) {
      const Real target = mono_
                              ? load(values_[slot / triads_] + slot % triads_)
                              : kShares[0] * load(values_[0] + slot) + kShares[1] * load(values_[1] + slot) +
                                    kShares[2] * load(values_[2] + slot);
      put_value(physics.lightness(0.5F * load(luminances_[0] + slot)) - physics.lightness(target), slot);
    }
  }

  HWY_NOINLINE HWY_FLATTEN void find_volts() {
    Physics physics(memory_, memory_.shape.passive);
    const View view = plan_.view;
    for (int index = 0; index < triads_; index += kLanes) {
      for (int color = 0; color < 3; ++color) {
        const int dot = dot_of(color, row_);
        const Physics::State now = physics.state_of(row_at(memory_.now, row_, index), dot, index % kTile);
        Real value;
        if (view == View::dc) {
          value = physics.dc_volts(
              now, physics.state_of(row_at(memory_.earlier, row_, index), dot, index % kTile));
        } else if (view == View::voltage) {
          value = physics.crystal_volts(now);
        } else {
          value = select(less(0.0F, now.charge), 1.0F, select(less(now.charge, 0.0F), -1.0F, 0.0F));
        }
        store(value, values_[color] + index);
      }
    }
  }

  void find_values() {
    if (plan_.view == View::latched) return find_written(kPictureTable);
    if (plan_.view == View::flicker) return find_flicker();
    if (plan_.view == View::error) return find_error();
    if (plan_.view != View::polarity || !memory_.shape.passive) return find_volts();
    // On a passive matrix, the polarity is the sign of the select pulse.
    const int line = memory_.pulses[row_].written_line;
    const float select_v = line == kNoLine ? 0 : memory_.lines[line].record.z;
    fill_values(select_v > 0 ? 1 : select_v < 0 ? -1 : 0);
  }

  void copy_values() {
    for (int color = 0; color < 3; ++color) {
      const int dot = plan_.by_dot ? dot_of(color, row_) : 0;
      for (int to = 0; to < 3; ++to) {
        if (to == color || mono_) {
          std::copy_n(values_[color], triads_, colors_[3 * dot + to]);
        } else if (plan_.by_dot) {
          std::fill_n(colors_[3 * dot + to], triads_, 0.0F);
        }
      }
    }
  }

  HWY_NOINLINE HWY_FLATTEN void paint_map() {
    Physics physics(memory_, false);
    const auto low = static_cast<float>(plan_.scale->low);
    const float range = static_cast<float>(plan_.scale->high) - low;
    const bool unsigned_volts = plan_.view == View::voltage;
    for (int color = 0; color < (plan_.by_dot ? 3 : 1); ++color) {
      // A whole pixel shows the mean of its dots, but for their polarity, which green stands for.
      const int first = plan_.by_dot ? color : plan_.view == View::polarity ? 1 : 0;
      const int count = plan_.by_dot || plan_.view == View::polarity ? 1 : 3;
      for (int index = 0; index < triads_; index += kLanes) {
        Real sum = 0.0F;
        for (int i = first; i < first + count; ++i)
          sum += unsigned_volts ? abs(load(values_[i] + index)) : load(values_[i] + index);
        const Real share = clamp((sum / static_cast<float>(count) - low) / range, 0.0F, 1.0F);
        put(read(physics, map_, share), plan_.by_dot ? dot_of(color, row_) : 0, index);
      }
    }
  }

  const GlassMemory& memory_;
  const ImagePlan& plan_;
  const glm::vec4* map_;
  bool mono_;
  int triads_;
  int row_ = 0;
  /// Of the block that `values_` holds.
  int flicker_top_ = -1;
  Planes values_;
  Planes luminances_;
  Planes colors_;
};

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
