// Two frames of one size, and the walk over the pixels in which they differ.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "engine/base/color.hpp"
#include "engine/media/codecs/image_file.hpp"

namespace panelscope {

/// In image pixels, from the top left corner.
struct Region {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  bool operator==(const Region&) const = default;
};

inline Region extent(const StepImage& frame) {
  return std::visit([](const auto& image) { return Region{0, 0, image.width, image.height}; }, frame);
}

inline const std::array<double, 256> kLightOfStep = [] {
  std::array<double, 256> light{};
  for (std::size_t i = 0; i < light.size(); ++i) light[i] = linear_from_srgb(i / 255.0);
  return light;
}();

/// Linear light from 8-bit sRGB steps.
inline double linear_light(float steps) { return linear_from_srgb(steps / 255.0); }
inline double linear_light(std::uint8_t steps) { return kLightOfStep[steps]; }

/// The largest difference among a pixel's channels.
template <class A, class B>
auto steps_apart(const A* a, const B* b) {
  return std::max(std::abs(a[0] - b[0]), std::max(std::abs(a[1] - b[1]), std::abs(a[2] - b[2])));
}

/// Sets an entry for each pixel of a row: 1 if it is ignored.
inline void mark_ignored(std::span<const Region> ignored, int y, std::vector<std::uint8_t>& row) {
  std::ranges::fill(row, 0);
  const int width = static_cast<int>(row.size());
  for (const Region& region : ignored) {
    if (y >= region.y && y < region.y + region.height)
      std::fill(row.begin() + std::min(region.x, width),
                row.begin() + std::min(region.x + region.width, width), 1);
  }
}

/// It only refers to the frames and the regions.
struct FramePair {
  const StepImage& a;
  const StepImage& b;
  /// How far a channel may differ, in 8-bit steps.
  double tolerance = 0;
  std::span<const Region> ignored = {};

  /// Calls `visit(x, y, channels_of_a, channels_of_b, steps_apart)` for each pixel that differs at all
  /// and is not ignored, row by row.
  template <class Visitor>
  void for_each_change(Visitor visit) const {
    const auto walk = [&]<class A, class B>(const Image<A>& first, const Image<B>& second) {
      std::vector<std::uint8_t> skip(first.width);
      for (int y = 0; y < first.height; ++y) {
        const A* left = first.row(y).data();
        const B* right = second.row(y).data();
        if (std::is_same_v<A, B> && std::memcmp(left, right, first.row(y).size_bytes()) == 0) continue;
        mark_ignored(ignored, y, skip);
        for (int x = 0, width = first.width; x < width; ++x, left += 3, right += 3) {
          const auto apart = steps_apart(left, right);
          if (apart > 0 && skip[x] == 0) visit(x, y, left, right, apart);
        }
      }
    };
    std::visit(walk, a, b);
  }
};

}  // namespace panelscope
