#include "engine/analysis/response_meter.hpp"

#include <numeric>

#include "engine/analysis/light_probe.hpp"

namespace panelscope {
namespace {

using Step = ResponseReading::Step;

double mean_of_last(const std::vector<double>& samples, int count) {
  return std::accumulate(samples.end() - count, samples.end(), 0.0) / count;
}

/// In samples: when the light first gets `share` of the way.
double crossing(const std::vector<double>& samples, double start, double end, double share) {
  double before = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double now = (samples[i] - start) / (end - start);
    if (now >= share) return static_cast<double>(i) - (now - share) / (now - before);
    before = now;
  }
  return 0;
}

/// Each step has a band of rows, so that all run at once.
double run_steps(Simulator& simulator, std::span<Step> steps, const Progress& progress) {
  const Panel& panel = simulator.panel();
  const int band_rows = panel.glass.rows / static_cast<int>(steps.size());
  const auto bands = [&](int Step::*level) {
    Picture picture(panel.glass.columns, panel.glass.rows);
    for (int y = 0; y < picture.height; ++y)
      std::ranges::fill(picture.row(y), steps[std::min<std::size_t>(y / band_rows, steps.size() - 1)].*level);
    return picture;
  };
  std::vector<LightProbe::Spot> spots;
  spots.reserve(steps.size());
  for (int i = 0; i < std::ssize(steps); ++i)
    spots.push_back({panel.glass.columns / 2, i * band_rows + (band_rows - LightProbe::kSpotRows) / 2});

  LightProbe probe(simulator, spots);
  const int frames = std::max(simulator.model()->settle_frames(), 2 * cycle_frames(panel));
  const int cycle_samples = cycle_frames(panel) * LightProbe::kSamplesPerFrame;
  const auto show = [&](const Picture& picture, double done) {
    probe.clear();
    for (int frame = 0; frame < frames; ++frame) {
      simulator.step(picture);
      progress(done + 0.5 * (frame + 1) / frames);
    }
  };
  show(bands(&Step::from), 0);
  std::vector<double> starts;
  for (std::size_t i = 0; i < steps.size(); ++i)
    starts.push_back(mean_of_last(probe.luminance(i), cycle_samples));
  show(bands(&Step::to), 0.5);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const std::vector<double>& light = steps[i].luminance = probe.luminance(i);
    const double end = mean_of_last(light, cycle_samples);
    if (std::abs(end - starts[i]) < 1e-6) continue;
    steps[i].ms = 1000 * probe.sample_period_s() *
                  (crossing(light, starts[i], end, 0.9) - crossing(light, starts[i], end, 0.1));
  }
  return probe.sample_period_s();
}

}  // namespace

const Step& ResponseReading::step(int from, int to) const {
  return *std::ranges::find_if(steps, [=](const Step& s) { return s.from == from && s.to == to; });
}

ResponseReading measure_response(Simulator& simulator, const Progress& progress) {
  constexpr std::array kLevels{0, 64, 128, 192, 255};
  ResponseReading reading;
  for (const int from : kLevels) {
    for (const int to : kLevels) {
      if (from != to) reading.steps.push_back({from, to, 0, {}});
    }
  }
  const std::size_t count = reading.steps.size();
  const std::size_t at_once = simulator.panel().glass.rows / (LightProbe::kSpotRows + 2);
  for (std::size_t first = 0; first < count; first += at_once) {
    const std::size_t end = std::min(first + at_once, count);
    reading.sample_period_s =
        run_steps(simulator, std::span(reading.steps).subspan(first, end - first),
                  part_of(progress, static_cast<double>(first) / count, static_cast<double>(end) / count));
  }
  return reading;
}

}  // namespace panelscope
