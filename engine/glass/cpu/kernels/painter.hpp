// Draws rows of an image from the colours of the glass's rows, as its ImagePlan weighs them.
#if defined(PANELSCOPE_CPU_PAINTER) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_PAINTER
#undef PANELSCOPE_CPU_PAINTER
#else
#define PANELSCOPE_CPU_PAINTER
#endif

#include <algorithm>
#include <cstring>
#include <vector>

#include "engine/glass/cpu/kernels/row_colors.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

class Painter {
 public:
  using Channels = std::array<const float*, 3>;

  Painter(const GlassMemory& memory, const ImagePlan& plan, const glm::vec4* map)
      : memory_(memory),
        plan_(plan),
        colors_(memory, plan, map),
        width_(plan.viewport.width),
        packed_(tiles_for(width_) * kTile) {
    sum_.resize(3, tiles_for(width_));
    if (plan.taps[0].empty()) return;
    line_.resize(3, tiles_for(width_));
    slots_.resize((plan.by_dot ? 3 : 1) * plan.triads());
  }

  void paint(int y, std::byte* to) {
    const std::span<const ImagePlan::Share> shares = plan_.shares_of(y);
    if (shares.size() == 1 && shares[0].weight == 1) return put(line_of(shares[0].row), to);
    for (const ImagePlan::Share& share : shares) {
      const Channels line = line_of(share.row);
      const bool adds = &share != shares.data();
      for (int color = 0; color < 3; ++color) {
        float* sum = sum_[color];
        for (int x = 0; x < width_; x += kLanes) {
          const Real part = share.weight * load(line[color] + x);
          store(adds ? load(sum + x) + part : part, sum + x);
        }
      }
    }
    put({sum_[0], sum_[1], sum_[2]}, to);
  }

 private:
  /// A row of the glass at the width of the image. It holds until another is asked for.
  Channels line_of(int row) {
    const bool fresh = std::exchange(row_, row) != row;
    if (fresh) colors_.paint(row);
    if (plan_.taps[0].empty()) {
      const int first = plan_.first_slot;
      return {colors_.channel(0, 0) + first, colors_.channel(0, 1) + first, colors_.channel(0, 2) + first};
    }
    if (fresh) weigh_across(plan_.taps[plan_.taps[1].empty() ? 0 : row % 2]);
    return {line_[0], line_[1], line_[2]};
  }

  HWY_NOINLINE HWY_FLATTEN void weigh_across(const std::vector<ImagePlan::Tap>& taps) {
    const int triads = plan_.triads();
    for (int dot = 0; dot < (plan_.by_dot ? 3 : 1); ++dot) {
      const Channels from{colors_.channel(dot, 0), colors_.channel(dot, 1), colors_.channel(dot, 2)};
      for (int i = 0; i < triads; i += kLanes)
        store_entries({load(from[0] + i), load(from[1] + i), load(from[2] + i), 0.0F},
                      &slots_[dot * triads + i]);
    }
    for (int x = 0; x < width_; x += kLanes) {
      Entry sum{0.0F, 0.0F, 0.0F, 0.0F};
      for (const ImagePlan::Tap& tap : taps) {
        const Entry color = transposed(load_entries(slots_.data(), &tap.offsets[x]));
        const Real weight = load(&tap.weights[x]);
        sum = {sum.x + weight * color.x, sum.y + weight * color.y, sum.z + weight * color.z, 0.0F};
      }
      store(sum.x, line_[0] + x);
      store(sum.y, line_[1] + x);
      store(sum.z, line_[2] + x);
    }
  }

  HWY_NOINLINE HWY_FLATTEN void put(Channels from, std::byte* to) {
    const int width = width_;
    if (plan_.floats()) {
      auto* floats = reinterpret_cast<float*>(to);
      for (int x = 0; x < width; ++x) {
        for (int color = 0; color < 3; ++color) *floats++ = from[color][x];
      }
      return;
    }
    if (plan_.pixels == Pixels::bgra) std::swap(from[0], from[2]);
    Physics physics(memory_, false);
    // Latched levels are codes already, not light.
    const bool codes = plan_.view == View::latched;
    const bool direct = plan_.pixels != Pixels::rgb && width % kLanes == 0;
    std::int32_t* packed = direct ? reinterpret_cast<std::int32_t*>(to) : packed_.data();
    for (int x = 0; x < width; x += kLanes) {
      std::array<Ints, 3> bytes;
#pragma GCC unroll 3
      for (int color = 0; color < 3; ++color) {
        const Real value = load(from[color] + x);
        bytes[color] = to_ints((codes ? value : physics.encoded_steps(value)) + 0.5F);
      }
      store(bytes[0] | hn::ShiftLeft<8>(bytes[1]) | hn::ShiftLeft<16>(bytes[2]) | ints(~0xFFFFFF),
            packed + x);
    }
    if (direct) return;
    if (plan_.pixels != Pixels::rgb) {
      std::memcpy(to, packed, plan_.row_bytes());
      return;
    }
    // Each word's fourth byte is written over by the next.
    for (int x = 0; x + 1 < width; ++x) std::memcpy(to + 3 * x, packed + x, 4);
    std::memcpy(to + 3 * (width - 1), packed + width - 1, 3);
  }

  const GlassMemory& memory_;
  const ImagePlan& plan_;
  RowColors colors_;
  int width_;
  /// That `colors_` and `line_` hold.
  int row_ = -1;
  std::vector<glm::vec4> slots_;
  Planes line_;
  Planes sum_;
  std::vector<std::int32_t> packed_;
};

inline void paint_rows(const GlassMemory& memory, const ImagePlan& plan, const glm::vec4* map, RowRun rows,
                       std::byte* image) {
  if (rows.count == 0 || plan.viewport.width == 0) return;
  Painter painter(memory, plan, map);
  const std::size_t bytes = plan.row_bytes();
  for (int y = rows.first; y < rows.first + rows.count; ++y) {
    std::byte* to = image + y * bytes;
    if (y > rows.first && std::ranges::equal(plan.shares_of(y), plan.shares_of(y - 1))) {
      std::memcpy(to, to - bytes, bytes);
    } else {
      painter.paint(y, to);
    }
  }
}

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
