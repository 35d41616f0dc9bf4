// How two frames differ.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "engine/media/picture.hpp"

namespace panelscope {

/// All in 8-bit sRGB steps.
struct Difference {
  /// Pixels with a channel beyond the tolerance.
  std::int64_t differing_pixels = 0;
  double max_difference = 0;
  double squared_error = 0;
  std::int64_t pixels = 0;

  /// Nothing if the frames are equal.
  [[nodiscard]] std::optional<double> psnr_db() const;
  Difference& operator+=(const Difference& other);
};

/// Both are of one size, as `read_encoded` gives them.
Difference compare(const FloatImage& a, const FloatImage& b, double tolerance);

/// `a` dimmed to grey, with differences from yellow (just beyond the tolerance) to red (the largest).
Picture heat_map(const FloatImage& a, const FloatImage& b, double tolerance);

/// Two files to compare. One is empty if the other has no counterpart.
struct FilePair {
  std::filesystem::path a;
  std::filesystem::path b;
};

/// Each side is a file, a numbered sequence or a folder. Two folders pair by name, all else in order.
std::vector<FilePair> pair_files(const std::string& a, const std::string& b);

}  // namespace panelscope
