#include "engine/analysis/meters/photometer.hpp"

#include "engine/base/color.hpp"

namespace panelscope {

Progress part_of(const Progress& whole, double from, double to) {
  return [=](double share) {
    if (whole) whole(from + share * (to - from));
  };
}

Viewport probe_spot(const Panel& panel) {
  // Whole periods of every inversion pattern.
  const int width = std::max(panel.glass.columns / 12, 1) * 4;
  const int height = std::max(panel.glass.rows / 12, 1) * 4;
  const int left = (panel.glass.columns - width) / 2;
  const int top = (panel.glass.rows - height) / 2;
  return {width, height, static_cast<double>(left), static_cast<double>(top)};
}

LinearRgb mean_of_rows(const FloatImage& image, int first, int count) {
  LinearRgb sum{};
  for (int y = first; y < first + count; ++y) {
    const std::span<const float> row = image.row(y);
    for (std::size_t i = 0; i < row.size(); i += 3) sum += LinearRgb(row[i], row[i + 1], row[i + 2]);
  }
  return sum / (static_cast<double>(count) * image.width);
}

double mean_luminance(const FloatImage& image) { return luminance(mean_of_rows(image, 0, image.height)); }

std::vector<float> pixel_luminances(const FloatImage& image) {
  std::vector<float> values(image.rgb.size() / 3);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = static_cast<float>(luminance(image.rgb[3 * i], image.rgb[3 * i + 1], image.rgb[3 * i + 2]));
  return values;
}

}  // namespace panelscope
