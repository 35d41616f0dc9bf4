// How two frames differ.
#pragma once

#include <optional>
#include <string>

#include "engine/analysis/diff/frame_pair.hpp"

namespace panelscope {

/// In 8-bit sRGB steps, over the pixels that are not ignored.
struct Difference {
  /// Pixels with a channel beyond the tolerance.
  std::int64_t differing_pixels = 0;
  double max_difference = 0;
  double squared_error = 0;
  std::int64_t pixels = 0;
  /// The first pixel that differs by `max_difference`, and its channels on each side.
  struct Worst {
    int x = 0;
    int y = 0;
    std::array<double, 3> a{};
    std::array<double, 3> b{};
  };
  std::optional<Worst> worst = std::nullopt;
  /// Around the differing pixels.
  std::optional<Region> box = std::nullopt;
  /// The largest CIEDE2000 of any pixel.
  double max_delta_e = 0;

  /// Nothing if the frames are equal.
  [[nodiscard]] std::optional<double> psnr_db() const;
  Difference& operator+=(const Difference& other);
};

std::int64_t compared_pixels(const Region& whole, std::span<const Region> ignored);

Difference compare(const FramePair& frames);

/// `a` dimmed to grey, with differences from yellow (just beyond the tolerance) to red (the largest).
/// Ignored regions are blue.
Picture heat_map(const FramePair& frames);

/// A figure of a difference, for people.
struct Fact {
  std::string label;
  std::string value;
};
/// Empty if the frames are equal.
std::vector<Fact> difference_facts(const Difference& difference);

}  // namespace panelscope
