// Reading tables whose entries have four numbers. Each lane's entry is loaded whole, and then all are
// transposed, which is quicker than four gathers.
#if defined(PANELSCOPE_CPU_ENTRIES) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_ENTRIES
#undef PANELSCOPE_CPU_ENTRIES
#else
#define PANELSCOPE_CPU_ENTRIES
#endif

#include <array>
#include <cstdint>

#include "engine/glass/cpu/kernels/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

struct Entry {
  Real x, y, z, w;
};

/// Where each lane's entry lies in its table, in bytes.
struct Offsets {
  HWY_INLINE void set(Ints values) {
    store(values, bytes.data());
    // Otherwise the compiler takes them out of the vector one by one, which is slower than through memory.
    asm("" : "+m"(bytes));
  }

  alignas(sizeof(Ints)) std::array<std::int32_t, kLanes> bytes;
};

/// A vector of blocks of 16 bytes, from every fourth offset.
template <class Tag>
HWY_INLINE hn::Vec<Tag> load_blocks(Tag tag, const void* table, const std::int32_t* offsets) {
  if constexpr (hn::MaxLanes(Tag()) <= 4) {
    return hn::LoadU(tag, reinterpret_cast<const float*>(static_cast<const char*>(table) +
                                                         static_cast<std::uint32_t>(*offsets)));
  } else {
    const hn::Half<Tag> half;
    return Combine(tag, load_blocks(half, table, offsets + hn::MaxLanes(half)),
                   load_blocks(half, table, offsets));
  }
}

/// Entries as they were loaded. They can be added up in this form, and then be transposed only once.
struct Loaded {
  std::array<Real, 4> parts;
};

HWY_INLINE Loaded load_entries(const void* table, const std::int32_t* offsets) {
  Loaded loaded;
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    loaded.parts[i] = kLanes == 1 ? load_blocks(FloatTag(), static_cast<const float*>(table) + i, offsets)
                                  : load_blocks(FloatTag(), table, offsets + i);
  }
  return loaded;
}

HWY_INLINE Loaded operator+(const Loaded& a, const Loaded& b) {
  return {
      {a.parts[0] + b.parts[0], a.parts[1] + b.parts[1], a.parts[2] + b.parts[2], a.parts[3] + b.parts[3]}};
}

HWY_INLINE Entry transposed(const Loaded& loaded) {
  const auto& [a, b, c, d] = loaded.parts;
#if HWY_TARGET == HWY_SCALAR
  return {a, b, c, d};
#else
  const FloatTag floats;
  const hn::Repartition<std::uint64_t, FloatTag> pairs;
  const auto xy_ab = hn::BitCast(pairs, hn::InterleaveLower(floats, a.lanes, b.lanes));
  const auto xy_cd = hn::BitCast(pairs, hn::InterleaveLower(floats, c.lanes, d.lanes));
  const auto zw_ab = hn::BitCast(pairs, hn::InterleaveUpper(floats, a.lanes, b.lanes));
  const auto zw_cd = hn::BitCast(pairs, hn::InterleaveUpper(floats, c.lanes, d.lanes));
  return {hn::BitCast(floats, hn::InterleaveLower(pairs, xy_ab, xy_cd)),
          hn::BitCast(floats, hn::InterleaveUpper(pairs, xy_ab, xy_cd)),
          hn::BitCast(floats, hn::InterleaveLower(pairs, zw_ab, zw_cd)),
          hn::BitCast(floats, hn::InterleaveUpper(pairs, zw_ab, zw_cd))};
#endif
}

/// By the index of the entry.
HWY_INLINE Loaded load_entries(const glm::vec4* table, Ints indices) {
  Offsets offsets;
  offsets.set(hn::ShiftLeft<4>(indices));
  return load_entries(table, offsets.bytes.data());
}

HWY_INLINE void store_entries(const Entry& entry, glm::vec4* to) {
  hn::StoreInterleaved4(entry.x.lanes, entry.y.lanes, entry.z.lanes, entry.w.lanes, FloatTag(), &to->x);
}

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
