#include "engine/analysis/meters/frame_swings.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

/// Holds whole periods of inversion and of dithering.
constexpr int kSwingBlockPixels = 8;
/// A block that is darker than this share of nominal white is held against that. Otherwise a change of black
/// that nobody sees would be the largest.
constexpr double kDarkestBlock = 0.02;

/// Where blocks start along a side of the glass, so that one grid or the other reaches each end.
std::vector<int> grid_starts(int pixels) {
  const int rest = pixels % kSwingBlockPixels;
  return rest == 0 ? std::vector{0} : std::vector{0, rest};
}

}  // namespace

double EvenOddLight::signed_percent() const {
  return 200 * (sums_[0] - sums_[1]) / std::max(sums_[0] + sums_[1], 1e-9);
}

void FrameSwings::Extremes::add(const std::vector<float>& values) {
  if (least.empty()) least = most = values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    least[i] = std::min(least[i], values[i]);
    most[i] = std::max(most[i], values[i]);
  }
}

FrameSwings::FrameSwings(const Panel& panel) : middle_(probe_spot(panel)) {
  for (const int top : grid_starts(panel.glass.rows)) {
    for (const int left : grid_starts(panel.glass.columns)) {
      grids_.push_back({{panel.glass.columns / kSwingBlockPixels, panel.glass.rows / kSwingBlockPixels,
                         1.0 * left, 1.0 * top, kSwingBlockPixels, kSwingBlockPixels}});
    }
  }
}

void FrameSwings::add(Glass& glass) {
  const FloatImage middle = glass.light(View::light, middle_);
  even_odd_.add(frames_++, mean_luminance(middle));
  dots_.add(middle.rgb);
  for (Grid& grid : grids_) grid.luminance.add(pixel_luminances(glass.light(View::light, grid.viewport)));
}

double FrameSwings::even_odd_percent() const { return std::abs(even_odd_.signed_percent()); }

double FrameSwings::shimmer_percent() const {
  const auto total = [](const std::vector<float>& rgb) {
    double sum = 0;
    for (std::size_t i = 0; i < rgb.size(); i += 3) sum += luminance(rgb[i], rgb[i + 1], rgb[i + 2]);
    return sum;
  };
  const double most = total(dots_.most);
  const double least = total(dots_.least);
  return 200 * (most - least) / std::max(most + least, 1e-9);
}

FrameSwings::Block FrameSwings::worst_block() const {
  Block worst;
  for (const auto& [viewport, light] : grids_) {
    for (int i = 0; i < std::ssize(light.most); ++i) {
      const double mean = (light.most[i] + light.least[i]) / 2;
      const double percent = 100 * (light.most[i] - light.least[i]) / std::max(mean, kDarkestBlock);
      if (percent <= worst.percent) continue;
      worst = {percent, static_cast<int>(viewport.left) + i % viewport.width * kSwingBlockPixels,
               static_cast<int>(viewport.top) + i / viewport.width * kSwingBlockPixels};
    }
  }
  return worst;
}

}  // namespace panelscope
