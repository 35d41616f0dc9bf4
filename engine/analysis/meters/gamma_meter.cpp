#include "engine/analysis/meters/gamma_meter.hpp"

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

/// A step counts as backward from this loss of L*, which is well above the rounding of the state.
constexpr double kBackwardLightness = 0.05;

int grey_count(const Panel& panel) {
  if (panel.timing.dither || panel.color_table.used()) return 256;
  return kind_of(panel).grey_count(panel);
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

GammaReading measure_gamma(Simulator& simulator, const Progress& progress) {
  const Panel& panel = simulator.panel();
  const int count = grey_count(panel);
  std::vector<Patch> greys(count);
  for (int code = 0; code < count; ++code)
    greys[code] = grey_patch((code * 255 + (count - 1) / 2) / (count - 1));
  const PatchReadings read = read_patches(simulator, greys, progress);
  GammaReading reading;
  reading.at_rest = read.at_rest;
  for (int code = 0; code < count; ++code)
    reading.levels.push_back(
        {code, greys[code][0], luminance(read.light[code]), read.light[code], 0, read.dc_v[code]});
  summarise(panel, reading);
  return reading;
}

}  // namespace panelscope
