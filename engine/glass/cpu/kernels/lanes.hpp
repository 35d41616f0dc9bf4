// The number type of shaders/physics on the processor's vectors, with a triad in each lane. Like all of this
// folder, it is compiled once for each instruction set, so its guard is Highway's toggle.
//
// Every operation here is rounded as IEEE 754 says, and no lane meets another. So all instruction sets give
// the same bits. That rules out fused multiply-add, approximate reciprocals and Highway's own Exp, which uses
// the first.
#if defined(PANELSCOPE_CPU_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_LANES
#undef PANELSCOPE_CPU_LANES
#else
#define PANELSCOPE_CPU_LANES
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

#include "engine/glass/cpu/glass_memory.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kTile>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Ints = hn::Vec<IntTag>;
using Mask = hn::Mask<FloatTag>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(FloatTag()));

struct Real {
  Real() = default;
  HWY_INLINE Real(float all) : lanes(hn::Set(FloatTag(), all)) {}
  HWY_INLINE Real(hn::Vec<FloatTag> each) : lanes(each) {}
  /// A literal without its f would make C++ calculate more precisely than GLSL.
  Real(double) = delete;

  hn::Vec<FloatTag> lanes;
};

HWY_INLINE Real operator+(Real a, Real b) { return hn::Add(a.lanes, b.lanes); }
HWY_INLINE Real operator-(Real a, Real b) { return hn::Sub(a.lanes, b.lanes); }
HWY_INLINE Real operator*(Real a, Real b) { return hn::Mul(a.lanes, b.lanes); }
HWY_INLINE Real operator/(Real a, Real b) { return hn::Div(a.lanes, b.lanes); }
HWY_INLINE Real operator/(Real a, float b) { return a * (1.0F / b); }
HWY_INLINE Real operator-(Real a) { return hn::Neg(a.lanes); }
HWY_INLINE Real& operator+=(Real& a, Real b) { return a = a + b; }
HWY_INLINE Real& operator-=(Real& a, Real b) { return a = a - b; }
HWY_INLINE Real abs(Real a) { return hn::Abs(a.lanes); }
HWY_INLINE Real sqrt(Real a) { return hn::Sqrt(a.lanes); }
HWY_INLINE Real min(Real a, Real b) { return hn::Min(a.lanes, b.lanes); }
HWY_INLINE Real max(Real a, Real b) { return hn::Max(a.lanes, b.lanes); }
HWY_INLINE Real clamp(Real a, Real low, Real high) { return min(max(a, low), high); }
HWY_INLINE Mask less(Real a, Real b) { return hn::Lt(a.lanes, b.lanes); }
HWY_INLINE Real select(Mask mask, Real if_true, Real if_false) {
  return hn::IfThenElse(mask, if_true.lanes, if_false.lanes);
}

HWY_INLINE Ints ints(std::int32_t all) { return hn::Set(IntTag(), all); }
/// Drops the fraction of a number within the range of the result. On x86, ConvertTo takes four more
/// instructions for those beyond it.
HWY_INLINE Ints to_ints(Real a) {
#if HWY_TARGET <= HWY_AVX3
  return {_mm512_cvttps_epi32(a.lanes.raw)};
#elif HWY_TARGET == HWY_AVX2
  return {_mm256_cvttps_epi32(a.lanes.raw)};
#elif HWY_TARGET == HWY_SSE4
  return {_mm_cvttps_epi32(a.lanes.raw)};
#else
  return hn::ConvertTo(IntTag(), a.lanes);
#endif
}
HWY_INLINE Real to_real(Ints a) { return hn::ConvertTo(FloatTag(), a); }
HWY_INLINE Real whole(Real positive) { return to_real(to_ints(positive)); }
HWY_INLINE Ints bits_of(Real a) { return hn::BitCast(IntTag(), a.lanes); }
HWY_INLINE Real from_bits(Ints a) { return hn::BitCast(FloatTag(), a); }
/// `first` in lane 0, and one more in each lane after it.
HWY_INLINE Real counting_from(int first) { return to_real(hn::Iota(IntTag(), 0) + ints(first)); }

HWY_INLINE Real load(const float* from) { return hn::LoadU(FloatTag(), from); }
HWY_INLINE Ints load(const std::int32_t* from) { return hn::LoadU(IntTag(), from); }
HWY_INLINE void store(Real values, float* to) { hn::StoreU(values.lanes, FloatTag(), to); }
HWY_INLINE void store(Ints values, std::int32_t* to) { hn::StoreU(values, IntTag(), to); }
HWY_INLINE Real gather(const float* table, Ints indices) {
  return hn::GatherIndex(FloatTag(), table, indices);
}

/// For x up to 80. It is 2 to a whole power, times a polynomial for the rest that is within 2e-7.
HWY_INLINE Real exp(Real x) {
  // Adding this leaves the nearest whole number in the low bits.
  constexpr float kRounder = 0x1.8p23F;
  const Real power = max(x * 1.442695041F, -120.0F);
  const Real rounded = power + kRounder;
  const Real f = power - (rounded - kRounder);
  const Real ff = f * f;
  const Real rest = (1.0F + 0.6931471806F * f) +
                    ff * ((0.2402234904F + 0.0555038101F * f) + ff * (0.0096663685F + 0.0013381303F * f));
  return from_bits(bits_of(rest) + hn::ShiftLeft<23>(bits_of(rounded)));
}

/// Of a positive number. The first guess divides the exponent by three, and two steps of Halley's method
/// refine it.
HWY_INLINE Real cube_root(Real x) {
  Real root = from_bits(to_ints(to_real(bits_of(x)) / 3.0F) + ints(0x2A5137A0));
  for (int step = 0; step < 2; ++step) {
    const Real cube = root * root * root;
    root = root * ((cube + 2.0F * x) / (2.0F * cube + x));
  }
  return root;
}

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
