// How the light differs from frame to frame, over more of the glass than a probe covers.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "engine/analysis/meters/photometer.hpp"

namespace panelscope {

/// The light of even frames against that of odd ones, which have the other polarity.
class EvenOddLight {
 public:
  void add(std::int64_t frame, double luminance) { sums_[frame % 2] += luminance; }
  /// Their difference over their mean, once there are as many of each.
  [[nodiscard]] double signed_percent() const;

 private:
  std::array<double, 2> sums_{};
};

/// A swing is the most light less the least, over the mean of the two.
class FrameSwings {
 public:
  struct Block {
    double percent = 0;
    int x = 0;  ///< Its top left pixel.
    int y = 0;
  };

  explicit FrameSwings(const Panel& panel);

  /// Takes the frame that the glass shows now.
  void add(Glass& glass);

  /// These two are of the middle third of the glass.
  [[nodiscard]] double even_odd_percent() const;
  [[nodiscard]] double shimmer_percent() const;
  /// Among blocks of 8 x 8 pixels that cover the glass.
  [[nodiscard]] Block worst_block() const;

 private:
  struct Extremes {
    std::vector<float> least;
    std::vector<float> most;

    void add(const std::vector<float>& values);
  };
  struct Grid {
    Viewport viewport;
    Extremes luminance = {};
  };

  Viewport middle_;
  EvenOddLight even_odd_;
  std::int64_t frames_ = 0;
  /// Red, green and blue of each pixel in the middle.
  Extremes dots_;
  std::vector<Grid> grids_;
};

}  // namespace panelscope
