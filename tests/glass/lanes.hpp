// The least that shaders/physics asks of a back end in C++: numbers in lanes that never turn into a single
// number or truth value, as a processor's vectors do not.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "engine/glass/model/shader_interface.hpp"

namespace panelscope::test::lanes {

constexpr int kCount = 4;
using Mask = std::array<bool, kCount>;

struct Real {
  Real(float all = 0) { lane.fill(all); }
  explicit Real(const std::array<float, kCount>& each) : lane(each) {}
  /// A literal without its f would make C++ calculate more precisely than GLSL.
  Real(double) = delete;

  std::array<float, kCount> lane{};
};

template <class... Reals>
Real by_lane(const auto& operation, const Reals&... operands) {
  Real result;
  for (int i = 0; i < kCount; ++i) result.lane[i] = operation(operands.lane[i]...);
  return result;
}

inline Real operator+(Real a, Real b) { return by_lane(std::plus(), a, b); }
inline Real operator-(Real a, Real b) { return by_lane(std::minus(), a, b); }
inline Real operator*(Real a, Real b) { return by_lane(std::multiplies(), a, b); }
inline Real operator/(Real a, Real b) { return by_lane(std::divides(), a, b); }
inline Real operator-(Real a) { return by_lane(std::negate(), a); }
inline Real& operator+=(Real& a, Real b) { return a = a + b; }
inline Real& operator-=(Real& a, Real b) { return a = a - b; }
inline Real abs(Real a) {
  return by_lane([](float x) { return std::abs(x); }, a);
}
inline Real exp(Real a) {
  return by_lane([](float x) { return std::exp(x); }, a);
}
inline Real sqrt(Real a) {
  return by_lane([](float x) { return std::sqrt(x); }, a);
}
inline Real cube_root(Real a) {
  return by_lane([](float x) { return std::cbrt(x); }, a);
}
inline Real whole(Real a) {
  return by_lane([](float x) { return std::trunc(x); }, a);
}
inline Real min(Real a, Real b) { return by_lane(std::ranges::min, a, b); }
inline Real max(Real a, Real b) { return by_lane(std::ranges::max, a, b); }
inline Real clamp(Real a, Real low, Real high) { return min(max(a, low), high); }

inline Mask less(Real a, Real b) {
  Mask mask{};
  std::ranges::transform(a.lane, b.lane, mask.begin(), std::less());
  return mask;
}

inline Real select(Mask mask, Real if_true, Real if_false) {
  for (int i = 0; i < kCount; ++i) if_false.lane[i] = mask[i] ? if_true.lane[i] : if_false.lane[i];
  return if_false;
}

using namespace shader;

struct Physics {
  using Common = Real;
  using Columns = Real;

  Constants panel{};
  FrameConstants frame{};
  bool kPassive = false;
  bool kHastened = false;

#include "shaders/physics/physics.glsl"
};

}  // namespace panelscope::test::lanes
