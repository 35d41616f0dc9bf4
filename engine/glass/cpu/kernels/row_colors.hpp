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
        triads_(plan.triads()),
        offsets_(6 * triads_) {
    const int tiles = plan.end_tile - plan.first_tile;
    colors_.resize(plan.by_dot ? 9 : 3, tiles);
    if (plan.view != View::light && plan.view != View::mean) values_.resize(3, tiles);
    if (plan.view != View::flicker && plan.view != View::error) return;
    luminances_.resize(2, (mono_ ? 3 : 1) * tiles);
    parts_.resize(1, tiles);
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
    if (plan_.filter == ColorFilter::bgr) return 2 - color;
    return plan_.filter == ColorFilter::delta && row % 2 == 1 ? (color + 1) % 3 : color;
  }
  [[nodiscard]] int table_of(int color) const { return mono_ ? 0 : color * kCellStates; }

  /// The red, green and blue of one dot.
  using Target = std::array<float*, 3>;
  Target target(int dot) { return {colors_[3 * dot], colors_[3 * dot + 1], colors_[3 * dot + 2]}; }

  static void put(const Entry& color, const Target& to, int index) {
    store(color.x, to[0] + index);
    store(color.y, to[1] + index);
    store(color.z, to[2] + index);
  }

  /// An image of floats interpolates its tables. For one of bytes, the nearest entry is well within a step.
  static Entry read(const glm::vec4* table, Real at, bool interpolates) {
    if (!interpolates) return transposed(load_entries(table, to_ints(at + 0.5F)));
    const Ints below = hn::Min(to_ints(at), ints(kCellStates - 2));
    const Real part = at - to_real(below);
    const Entry a = transposed(load_entries(table, below));
    const Entry b = transposed(load_entries(table + 1, below));
    return {a.x + (b.x - a.x) * part, a.y + (b.y - a.y) * part, a.z + (b.z - a.z) * part, 0.0F};
  }

  /// For the triads of the plan: the place of one colour's crystals in the table of light.
  template <class Take>
  HWY_INLINE void each_place(const States& states, int row, int color, const Take& take) const {
    Physics physics(memory_, false);
    const int dot = dot_of(color, row);
    const int triads = triads_;
    const StateRow* state = &states.at(plan_.first_tile, row);
    for (int first = 0; first < triads; first += kTile, state += kTile) {
      for (int lane = 0; lane < kTile; lane += kLanes)
        take(first + lane, physics.light_place(physics.state_of(*state, dot, lane).crystal));
    }
  }

  /// The usual case, in which all entries of a pixel are added before they are transposed.
  template <int kFrames>
  HWY_NOINLINE HWY_FLATTEN void paint_pixel_light() {
    const int triads = triads_;
    std::int32_t* offsets = offsets_.data();
    for (int term = 0; term < 3 * kFrames; ++term) {
      each_place(
          term < 3 ? memory_.now : memory_.earlier, row_, term % 3, [=](int index, Real place) HWY_ATTR {
            store(hn::ShiftLeft<4>(to_ints(place + 0.5F)), offsets + 3 * kFrames * index + term * kLanes);
          });
    }
    const glm::vec4* light = memory_.light.data();
    const Target to = target(0);
    for (int index = 0; index < triads; index += kLanes, offsets += 3 * kFrames * kLanes) {
      Loaded sum = load_entries(light, offsets);
#pragma GCC unroll 6
      for (int term = 1; term < 3 * kFrames; ++term)
        sum = sum + load_entries(light + term % 3 * kCellStates, offsets + term * kLanes);
      const Entry color = transposed(sum);
      constexpr float kShare = 1.0F / kFrames;
      put({kShare * color.x, kShare * color.y, kShare * color.z, 0.0F}, to, index);
    }
  }

  HWY_NOINLINE HWY_FLATTEN void paint_light() {
    const bool mean = plan_.view == View::mean;
    const bool floats = plan_.floats();
    if (!plan_.by_dot && !floats) return mean ? paint_pixel_light<2>() : paint_pixel_light<1>();
    for (int color = 0; color < 3; ++color) {
      const Target to = target(plan_.by_dot ? dot_of(color, row_) : 0);
      const glm::vec4* table = &memory_.light[table_of(color)];
      for (int frame = 0; frame < (mean ? 2 : 1); ++frame) {
        const bool adds = frame > 0 || (!plan_.by_dot && color > 0);
        const float weight = mean ? 0.5F : 1.0F;
        each_place(frame == 0 ? memory_.now : memory_.earlier, row_, color,
                   [=](int index, Real place) HWY_ATTR {
                     const Entry light = read(table, place, floats);
                     Entry sum{weight * light.x, weight * light.y, weight * light.z, 0.0F};
                     if (adds)
                       sum = {sum.x + load(to[0] + index), sum.y + load(to[1] + index),
                              sum.z + load(to[2] + index), 0.0F};
                     put(sum, to, index);
                   });
      }
    }
  }

  /// Adds the luminance of each pixel of a row to its slot in `sums`.
  HWY_NOINLINE HWY_FLATTEN void add_luminance(const States& states, int row, float* sums) {
    const int triads = triads_;
    std::int32_t* offsets = offsets_.data();
    float* parts = parts_[0];
    for (int color = 0; color < 3; ++color) {
      each_place(states, row, color, [=](int index, Real place) HWY_ATTR {
        const Ints below = to_ints(place);
        store(hn::ShiftLeft<2>(below), offsets + index);
        store(place - to_real(below), parts + index);
      });
      const float* table = &memory_.luminance[table_of(color)];
      float* sum = sums + (mono_ ? color * triads : 0);
      for (int index = 0; index < triads; index += kLanes) {
        const Entry near = transposed(load_entries(table, offsets + index));
        store(load(sum + index) + (near.x + (near.y - near.x) * load(parts + index)), sum + index);
      }
    }
  }

  /// Gives each colour a table's entries for what the row was last written with; 0 if this frame did not
  /// write it.
  HWY_NOINLINE HWY_FLATTEN void find_written(int table) {
    const int line = memory_.plan.pulses[row_].written_line;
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
    const int triads = triads_;
    const StateRow* now = &memory_.now.at(plan_.first_tile, row_);
    const StateRow* earlier = &memory_.earlier.at(plan_.first_tile, row_);
    for (int color = 0; color < 3; ++color) {
      const int dot = dot_of(color, row_);
      float* to = values_[color];
      // The rows of one tile after another lie a tile's height apart, as do the triads.
      for (int first = 0; first < triads; first += kTile) {
        for (int lane = 0; lane < kTile; lane += kLanes) {
          const Physics::State state = physics.state_of(now[first], dot, lane);
          Real value;
          if (view == View::dc) {
            value = physics.dc_volts(state, physics.state_of(earlier[first], dot, lane));
          } else if (view == View::voltage) {
            value = physics.crystal_volts(state);
          } else {
            value = select(less(0.0F, state.charge), 1.0F, select(less(state.charge, 0.0F), -1.0F, 0.0F));
          }
          store(value, to + first + lane);
        }
      }
    }
  }

  void find_values() {
    if (plan_.view == View::latched) return find_written(kPictureTable);
    if (plan_.view == View::flicker) return find_flicker();
    if (plan_.view == View::error) return find_error();
    if (plan_.view != View::polarity || !memory_.shape.passive) return find_volts();
    // On a passive matrix, the polarity is the sign of the select pulse.
    const int line = memory_.plan.pulses[row_].written_line;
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
    const bool floats = plan_.floats();
    const glm::vec4* map = map_;
    const int triads = triads_;
    const Planes::Reader values = values_.from(0);
    const bool unsigned_volts = plan_.view == View::voltage;
    for (int color = 0; color < (plan_.by_dot ? 3 : 1); ++color) {
      // A whole pixel shows the mean of its dots, but for their polarity, which green stands for.
      const int first = plan_.by_dot ? color : plan_.view == View::polarity ? 1 : 0;
      const int count = plan_.by_dot || plan_.view == View::polarity ? 1 : 3;
      const Target to = target(plan_.by_dot ? dot_of(color, row_) : 0);
      for (int index = 0; index < triads; index += kLanes) {
        Real sum = 0.0F;
        for (int i = first; i < first + count; ++i)
          sum += unsigned_volts ? abs(load(values[i] + index)) : load(values[i] + index);
        const Real share = clamp((sum / static_cast<float>(count) - low) / range, 0.0F, 1.0F);
        put(read(map, physics.light_place(share), floats), to, index);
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
  /// Places in a table, found ahead of reading it: in bytes, and the fractions beyond.
  std::vector<std::int32_t> offsets_;
  Planes parts_;
  Planes values_;
  Planes luminances_;
  Planes colors_;
};

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
