// Reading the samples in the hold latches, and the levels that they stand for.
#if defined(PANELSCOPE_CPU_LATCHES) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_LATCHES
#undef PANELSCOPE_CPU_LATCHES
#else
#define PANELSCOPE_CPU_LATCHES
#endif

#include <array>

#include "engine/glass/cpu/kernels/physics.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

using Samples = std::array<Ints, 3>;

/// By dot, for the triads from `triad` on. `line` points to the samples of a line, or of its half.
HWY_INLINE Samples samples_at(const std::uint8_t* line, int triad, int sample_bytes) {
  const std::uint8_t* first = line + 3 * triad * sample_bytes;
#if HWY_TARGET != HWY_SCALAR
  if (sample_bytes == 1) {
    // Each block gets four triads, and a shuffle takes one dot of each. A byte with its top bit set gives 0.
    static constexpr std::array<std::int32_t, kTile> kTriads{0,  3,  6,  9,  12, 15, 18, 21,
                                                             24, 27, 30, 33, 36, 39, 42, 45};
    const Ints bytes = bits_of(load_blocks(FloatTag(), first, kTriads.data()));
    const Ints firsts =
        hn::LoadDup128(IntTag(), kTriads.data()) | ints(static_cast<std::int32_t>(0x80808000));
    return {hn::TableLookupBytesOr0(bytes, firsts), hn::TableLookupBytesOr0(bytes, firsts + ints(1)),
            hn::TableLookupBytesOr0(bytes, firsts + ints(2))};
  }
#endif
  const Ints triads = hn::Iota(IntTag(), 0) * ints(3 * sample_bytes);
  Samples samples;
  for (int dot = 0; dot < 3; ++dot) {
    const Ints words = hn::GatherOffset(IntTag(), reinterpret_cast<const std::int32_t*>(first),
                                        triads + ints(dot * sample_bytes));
    samples[dot] = hn::Min(words & ints((1 << 8 * sample_bytes) - 1), ints(kVideoSamples - 1));
  }
  return samples;
}

/// Of one line and one half of the glass.
class LineLevels {
 public:
  HWY_INLINE LineLevels(const GlassMemory& memory, int table, int line, int half = 0)
      : samples_(memory.lines.samples(line) + half * memory.panel.half_dots * memory.sample_bytes),
        table_(memory.levels[table].data()),
        outputs_(memory.outputs.data()),
        sample_bytes_(memory.sample_bytes),
        record_(memory.lines[line].record) {}

  /// The table's entries, by dot.
  [[nodiscard]] HWY_INLINE std::array<Real, 3> at(int tile, int lane) const {
    const Samples samples = samples_at(samples_, tile * kTile + lane, sample_bytes_);
    const Ints polarity = ints(record_.y > 0 ? 1 : 0);
    std::array<Real, 3> levels;
#pragma GCC unroll 3
    for (int dot = 0; dot < 3; ++dot)
      levels[dot] = gather(
          table_, hn::ShiftLeft<1>(samples[dot]) | (load(&outputs_[tile].inverted[dot][lane]) ^ polarity));
    return levels;
  }

  /// On a passive matrix: the voltages of the columns, which need no table.
  [[nodiscard]] HWY_INLINE std::array<Real, 3> segments_at(int tile, int lane) const {
    const Samples samples = samples_at(samples_, tile * kTile + lane, 1);
    std::array<Real, 3> volts;
#pragma GCC unroll 3
    for (int dot = 0; dot < 3; ++dot)
      volts[dot] = select(hn::RebindMask(FloatTag(), samples[dot] == ints(0)), record_.x, record_.y);
    return volts;
  }

 private:
  const std::uint8_t* samples_;
  const float* table_;
  const OutputTile* outputs_;
  int sample_bytes_;
  glm::vec3 record_;
};

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
