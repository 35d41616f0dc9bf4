#include "engine/analysis/meters/gamma_meter.hpp"

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

/// A step counts as backward from this loss of L*, which is well above the rounding of the state.
constexpr double kBackwardLightness = 0.05;

int grey_count(const Panel& panel) {
  if (panel.timing.dither) return 256;
  return kind_of(panel).grey_count(panel);
}

/// Fills in the light of some levels. The first row of each band is left out, since its columns come
/// from another level. False if the glass did not come to rest.
bool read_bands(Simulator& simulator, std::span<GammaReading::Level> levels) {
  const Panel& panel = simulator.panel();
  const int band_rows = panel.glass.rows / static_cast<int>(levels.size());
  Picture picture(panel.glass.columns, panel.glass.rows);
  for (int y = 0; y < picture.height; ++y) {
    std::ranges::fill(picture.row(y), levels[std::min<std::size_t>(y / band_rows, levels.size() - 1)].input);
  }
  simulator.reset();
  const bool at_rest = simulator.settle(picture);

  const Viewport strip = gamma_strip(panel);
  const int pairs = cycle_frames(panel) / 2;
  for (int pair = 0; pair < pairs; ++pair) {
    simulator.settle(picture, 2);
    const FloatImage light = simulator.glass().light(View::mean, strip);
    const FloatImage dc = simulator.glass().values(View::dc, strip);
    for (int i = 0; i < std::ssize(levels); ++i) {
      const LinearRgb rgb = mean_of_rows(light, i * band_rows + 1, band_rows - 1);
      const LinearRgb volts = mean_of_rows(dc, i * band_rows + 1, band_rows - 1);
      for (int channel = 0; channel < 3; ++channel) {
        levels[i].rgb[channel] += rgb[channel] / pairs;
        levels[i].dc_v += volts[channel] / (3 * pairs);
      }
    }
  }
  return at_rest;
}

void summarise(const Panel& panel, GammaReading& reading) {
  const double white = std::max(reading.levels.back().luminance, 1e-9);
  const auto lightness_of = [&](int code) { return lightness(reading.levels[code].luminance / white); };
  const int count = static_cast<int>(reading.levels.size());
  double xx = 0;
  double xy = 0;
  double target_xy = 0;
  int counted = 0;
  for (GammaReading::Level& level : reading.levels) {
    const double share = level.code / (count - 1.0);
    level.lightness_error = lightness_of(level.code) - lightness(panel.target_luminance(share));
    if (level.code > 0 && lightness_of(level.code) < lightness_of(level.code - 1) - kBackwardLightness)
      reading.backward_steps.push_back(level.code);
    if (8 * level.code < count) continue;
    // Least squares on log luminance against log level, through white.
    xx += std::log(share) * std::log(share);
    xy += std::log(share) * std::log(std::max(level.luminance, 1e-9) / white);
    target_xy += std::log(share) * std::log(panel.target_luminance(share));
    reading.mean_lightness_error += std::abs(level.lightness_error);
    ++counted;
  }
  if (xx > 0) reading.target_gamma = target_xy / xx;
  if (xy > 0 && lightness_of(0) < lightness_of(count - 1) - kVisibleLightness) reading.gamma = xy / xx;
  reading.mean_lightness_error /= counted;
  reading.contrast = white / std::max(reading.levels.front().luminance, 1e-9);
}

}  // namespace

Viewport gamma_strip(const Panel& panel) {
  const Viewport spot = probe_spot(panel);
  return {spot.width, panel.glass.rows, spot.left, 0};
}

GammaReading measure_gamma(Simulator& simulator, const Progress& progress) {
  const Panel& panel = simulator.panel();
  const int count = grey_count(panel);
  GammaReading reading;
  for (int code = 0; code < count; ++code)
    reading.levels.push_back({code, (code * 255 + (count - 1) / 2) / (count - 1)});

  const int most = panel.glass.rows / 2;
  const int pictures = (count + most - 1) / most;
  for (int i = 0; i < pictures; ++i) {
    const int first = i * count / pictures;
    const auto levels = std::span(reading.levels).subspan(first, (i + 1) * count / pictures - first);
    if (!read_bands(simulator, levels)) reading.at_rest = false;
    if (progress) progress((i + 1.0) / pictures);
  }
  for (GammaReading::Level& level : reading.levels) level.luminance = luminance(level.rgb);
  summarise(panel, reading);
  return reading;
}

}  // namespace panelscope
