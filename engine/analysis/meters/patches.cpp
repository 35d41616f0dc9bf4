#include "engine/analysis/meters/patches.hpp"

namespace panelscope {
namespace {

Picture picture_of_bands(const Panel& panel, std::span<const Patch> patches) {
  const int band_rows = panel.glass.rows / static_cast<int>(patches.size());
  Picture picture(panel.glass.columns, panel.glass.rows);
  for (int y = 0; y < picture.height; ++y) {
    const Patch& patch = patches[std::min<std::size_t>(y / band_rows, patches.size() - 1)];
    const std::span<std::uint8_t> row = picture.row(y);
    for (std::size_t dot = 0; dot < row.size(); ++dot) row[dot] = patch[dot % 3];
  }
  return picture;
}

/// The first row of a band is left out, since its columns come from another level.
LinearRgb mean_of_band(const FloatImage& image, int band, int bands) {
  const int band_rows = image.height / bands;
  return mean_of_rows(image, band * band_rows + 1, band_rows - 1);
}

/// Calls `read(first, count)` for as few even shares of `count` patches as have two rows for each.
void each_picture(const Panel& panel, std::size_t patches, const auto& read) {
  const auto count = static_cast<int>(patches);
  const int pictures = divided_up(count, panel.glass.rows / 2);
  for (int i = 0; i < pictures; ++i)
    read(i * count / pictures, (i + 1) * count / pictures - i * count / pictures);
}

}  // namespace

Viewport patch_strip(const Panel& panel) {
  const Viewport spot = probe_spot(panel);
  return {spot.width, panel.glass.rows, spot.left, 0};
}

PatchReadings read_patches(Simulator& simulator, std::span<const Patch> patches, const Progress& progress) {
  const Panel& panel = simulator.panel();
  PatchReadings readings{std::vector<LinearRgb>(patches.size()), std::vector<Volts>(patches.size())};
  each_picture(panel, patches.size(), [&](int first, int count) {
    const Picture picture = picture_of_bands(panel, patches.subspan(first, count));
    simulator.reset();
    if (!simulator.settle(picture)) readings.at_rest = false;
    const int pairs = cycle_frames(panel) / 2;
    for (int pair = 0; pair < pairs; ++pair) {
      simulator.settle(picture, 2);
      const FloatImage light = simulator.glass().light(View::mean, patch_strip(panel));
      const FloatImage dc = simulator.glass().values(View::dc, patch_strip(panel));
      for (int i = 0; i < count; ++i) {
        readings.light[first + i] += mean_of_band(light, i, count) / (1.0 * pairs);
        const LinearRgb volts = mean_of_band(dc, i, count);
        readings.dc_v[first + i] += (volts.r + volts.g + volts.b) / (3 * pairs);
      }
    }
    if (progress) progress((first + count) / static_cast<double>(patches.size()));
  });
  return readings;
}

std::vector<LinearRgb> read_first_frames(Simulator& simulator, std::span<const Patch> before,
                                         std::span<const Patch> after) {
  const Panel& panel = simulator.panel();
  std::vector<LinearRgb> readings;
  each_picture(panel, after.size(), [&](int first, int count) {
    simulator.reset();
    simulator.settle(picture_of_bands(panel, before.subspan(first, count)));
    simulator.step(picture_of_bands(panel, after.subspan(first, count)));
    const FloatImage light = simulator.glass().light(View::light, patch_strip(panel));
    for (int i = 0; i < count; ++i) readings.push_back(mean_of_band(light, i, count));
  });
  return readings;
}

}  // namespace panelscope
