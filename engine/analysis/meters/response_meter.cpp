#include "engine/analysis/meters/response_meter.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "engine/analysis/meters/light_probe.hpp"
#include "engine/base/color.hpp"

namespace panelscope {
namespace {

using Step = ResponseReading::Step;

/// Of simulated time. A step that is not done by then has no figure.
constexpr double kLongestStepS = 120;
/// Less L* than this is no step.
constexpr double kLeastStepLightness = 0.2;

double mean_of(const std::vector<double>& cycle) {
  return std::accumulate(cycle.begin(), cycle.end(), 0.0) / static_cast<double>(cycle.size());
}

/// The light is held against what it is at rest at the same moment of the cycle, so ripple does not count.
double overshoot_percent(const std::vector<double>& light, const std::vector<double>& start,
                         const std::vector<double>& end) {
  const double step = mean_of(end) - mean_of(start);
  double most = 0;
  for (std::size_t i = 0; i < light.size(); ++i)
    most = std::max(most, (light[i] - end[i % end.size()]) / step);
  return 100 * most;
}

/// Follows one step from rest to rest. The light at rest is a cycle of the drive, with its ripple.
class StepTimer {
 public:
  /// Both cycles are in phase with the samples that will follow the step.
  StepTimer(std::vector<double> start, std::vector<double> end)
      : start_(std::move(start)), end_(std::move(end)) {
    const double from = mean_of(start_);
    const double to = mean_of(end_);
    changes_light_ = std::abs(lightness(to) - lightness(from)) >= kLeastStepLightness;
    // A ripple that reaches the 10 or the 90 % mark by itself would set the time. The light is then held
    // against what it is at rest at the same moment of the cycle, and otherwise against the mean.
    const double size = std::abs(to - from);
    if (std::max(ripple_of(start_, from), ripple_of(end_, to)) < 0.1 * size) {
      start_ = {from};
      end_ = {to};
    }
    for (std::size_t i = 0; i < start_.size(); ++i)
      drowned_ = drowned_ || (end_[i] - start_[i]) / (to - from) < 0.25;
  }

  /// Takes all samples since the step, of which it looks at the new ones.
  void follow(const std::vector<double>& light) {
    for (; !done() && seen_ < light.size(); ++seen_) {
      const std::size_t phase = seen_ % start_.size();
      const double share = (light[seen_] - start_[phase]) / (end_[phase] - start_[phase]);
      for (const auto& [mark, place] : {std::pair(0.1, &at_10_), std::pair(0.9, &at_90_)}) {
        if (!*place && share >= mark) *place = static_cast<double>(seen_) - (share - mark) / (share - share_);
      }
      share_ = share;
    }
  }

  [[nodiscard]] bool done() const { return !changes_light_ || drowned_ || at_90_; }
  /// How far the light is, from 0 to 1.
  [[nodiscard]] double share() const { return done() ? 1 : std::clamp(share_, 0.0, 1.0); }

  void report(Step& step, double sample_period_s) const {
    step.changes_light = changes_light_;
    const std::string name = fmt::format("the step from {} to {}", step.from, step.to);
    if (at_90_) {
      step.ms = 1000 * sample_period_s * (*at_90_ - *at_10_);
    } else if (!changes_light_) {
      step.why_not = name + " does not change the light";
    } else if (drowned_) {
      step.why_not = name + " is lost in the flicker of its greys";
    } else {
      step.why_not = fmt::format("{} is only {:.0f} % done after {} s", name, 100 * share(), kLongestStepS);
    }
  }

 private:
  static double ripple_of(const std::vector<double>& cycle, double mean) {
    const auto [least, most] = std::ranges::minmax(cycle);
    return std::max(most - mean, mean - least);
  }

  std::vector<double> start_;
  std::vector<double> end_;
  bool changes_light_ = true;
  bool drowned_ = false;
  std::size_t seen_ = 0;
  double share_ = 0;
  /// In samples.
  std::optional<double> at_10_;
  std::optional<double> at_90_;
};

/// For each spot, a cycle of its light at rest on a picture. The next frame starts the cycle again.
/// Clears `at_rest` if the glass does not get there.
std::vector<std::vector<double>> resting_cycles(Simulator& simulator, LightProbe& probe, std::size_t spots,
                                                const Picture& picture, bool& at_rest) {
  const int cycle = cycle_frames(simulator.panel());
  bool rests = false;
  probe.settle([&] {
    rests = simulator.settle(picture);
    while ((simulator.last_phase() + 1) % cycle != 0) simulator.step(picture);
  });
  at_rest = at_rest && rests;
  simulator.settle(picture, cycle);
  std::vector<std::vector<double>> cycles(spots);
  for (std::size_t i = 0; i < spots; ++i) cycles[i] = probe.luminance(i);
  probe.clear();
  return cycles;
}

/// Each step has a band of rows, so that all run at once.
double run_steps(Simulator& simulator, std::span<Step> steps, bool& at_rest, const Progress& progress) {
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

  // With the end known beforehand, a step is followed for just as long as it takes.
  LightProbe probe(simulator, spots);
  const Picture after = bands(&Step::to);
  const auto ends = resting_cycles(simulator, probe, steps.size(), after, at_rest);
  progress(0.3);
  const auto starts = resting_cycles(simulator, probe, steps.size(), bands(&Step::from), at_rest);
  std::vector<StepTimer> timers;
  timers.reserve(steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) timers.emplace_back(starts[i], ends[i]);

  int frames = 0;
  do {
    simulator.step(after);
    ++frames;
    for (std::size_t i = 0; i < timers.size(); ++i) timers[i].follow(probe.luminance(i));
    progress(0.6 + 0.4 * std::ranges::min_element(timers, {}, &StepTimer::share)->share());
  } while (!std::ranges::all_of(timers, &StepTimer::done) &&
           frames < kLongestStepS * panel.timing.refresh_hz);
  // Runs on a little beyond the step, so that the charts show the light levelling off.
  simulator.settle(after, std::min(frames, 120));
  for (std::size_t i = 0; i < steps.size(); ++i) {
    timers[i].report(steps[i], probe.sample_period_s());
    steps[i].luminance = probe.luminance(i);
    if (steps[i].ms) steps[i].overshoot_percent = overshoot_percent(steps[i].luminance, starts[i], ends[i]);
  }
  return probe.sample_period_s();
}

}  // namespace

const Step& ResponseReading::step(int from, int to) const {
  return *std::ranges::find_if(steps, [=](const Step& s) { return s.from == from && s.to == to; });
}

Viewport response_strip(const Panel& panel) {
  const int middle = panel.glass.columns / 2;
  return {2, panel.glass.rows, static_cast<double>(middle), 0};
}

ResponseReading measure_response(Simulator& simulator, const Progress& progress,
                                 const std::vector<int>& levels) {
  ResponseReading reading;
  for (const int from : levels) {
    for (const int to : levels) {
      if (from != to) reading.steps.push_back({from, to});
    }
  }
  const std::size_t count = reading.steps.size();
  const std::size_t at_once = simulator.panel().glass.rows / (LightProbe::kSpotRows + 2);
  for (std::size_t first = 0; first < count; first += at_once) {
    const std::size_t end = std::min(first + at_once, count);
    reading.sample_period_s =
        run_steps(simulator, std::span(reading.steps).subspan(first, end - first), reading.at_rest,
                  part_of(progress, static_cast<double>(first) / count, static_cast<double>(end) / count));
  }
  return reading;
}

}  // namespace panelscope
