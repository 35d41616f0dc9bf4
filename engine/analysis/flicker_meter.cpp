#include "engine/analysis/flicker_meter.hpp"

#include <fmt/core.h>

#include <complex>
#include <numbers>
#include <numeric>

#include "engine/analysis/light_probe.hpp"

namespace panelscope {
namespace {

/// The eye's weight at 20, 30, 40, 50 and 60 Hz. It is level beyond either end.
double weight_db(double hz) {
  constexpr std::array<double, 5> kWeights{0, -3, -6, -12, -40};
  const double place = std::clamp(hz / 10 - 2, 0.0, 4.0);
  const int below = std::min(static_cast<int>(place), 3);
  return std::lerp(kWeights[below], kWeights[below + 1], place - below);
}

}  // namespace

FlickerReading flicker_of(std::vector<double> luminance, double sample_period_s) {
  constexpr double kHighestHz = 130;
  /// Stands for no flicker at all, which has no logarithm.
  constexpr double kLeastRatio = 1e-8;
  const auto count = static_cast<double>(luminance.size());
  const double sum = std::max(std::accumulate(luminance.begin(), luminance.end(), 0.0), 1e-12);
  const auto [least, most] = std::ranges::minmax(luminance);
  FlickerReading reading{
      200 * (most - least) / std::max(most + least, 1e-12), 0, 0, 0, sample_period_s, std::move(luminance)};

  double largest = kLeastRatio;
  for (int bin = 1; 2 * bin < count && bin <= kHighestHz * count * sample_period_s; ++bin) {
    std::complex<double> component;
    for (std::size_t i = 0; i < reading.luminance.size(); ++i) {
      component +=
          reading.luminance[i] * std::polar(1.0, 2 * std::numbers::pi * bin * static_cast<double>(i) / count);
    }
    const double hz = bin / (count * sample_period_s);
    const double weighted = std::abs(component) / sum * std::pow(10, weight_db(hz) / 20);
    if (weighted > largest) std::tie(largest, reading.frequency_hz) = std::pair(weighted, hz);
  }
  reading.jeita_db = 20 * std::log10(std::numbers::sqrt2 * largest);
  reading.vesa_db = 20 * std::log10(2 * largest);
  return reading;
}

std::string flicker_pattern(const Panel& panel) {
  if (panel.passive() || panel.timing.inversion == Inversion::none) return "pattern:gray:128";
  return fmt::format("pattern:inversion:{}", kInversionNames[panel.timing.inversion]);
}

FlickerReading measure_flicker(Simulator& simulator, Input& input, const Progress& progress) {
  // Spots along a row, which is written at one time; together they even out the outputs' own errors.
  constexpr int kSpots = 8;
  const Viewport area = probe_spot(simulator.panel());
  std::vector<LightProbe::Spot> spots;
  spots.reserve(kSpots);
  for (int i = 0; i < kSpots; ++i) {
    spots.push_back({static_cast<int>(area.left) + i * (area.width - 2) / (kSpots - 1),
                     (simulator.panel().glass.rows - LightProbe::kSpotRows) / 2});
  }
  LightProbe probe(simulator, spots);
  input.settle(simulator, simulator.model()->settle_frames() * 3 / 4 * 2);
  probe.clear();
  const int cycle = cycle_frames(simulator.panel());
  const int frames = (8 + cycle - 1) / cycle * cycle;
  for (int frame = 0; frame < frames; ++frame) {
    input.advance(simulator);
    if (progress) progress((frame + 1.0) / frames);
  }
  std::vector<double> mean(probe.luminance(0).size());
  for (int spot = 0; spot < kSpots; ++spot) {
    for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += probe.luminance(spot)[i] / kSpots;
  }
  return flicker_of(std::move(mean), probe.sample_period_s());
}

}  // namespace panelscope
