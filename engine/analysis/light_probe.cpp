#include "engine/analysis/light_probe.hpp"

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

constexpr int kSpotColumns = 2;
constexpr int kPassiveSpotColumns = 30;

}  // namespace

LightProbe::LightProbe(Simulator& simulator, const std::vector<Spot>& spots)
    : simulator_(simulator), spots_(spots), traces_(spots.size()) {
  const bool passive = simulator.panel().passive();
  if (!passive) {
    for (const Spot& spot : spots) {
      for (int i = 0; i < 3 * kSpotColumns * kSpotRows; ++i)
        subpixels_.push_back({3 * spot.x + i / kSpotRows, spot.y + i % kSpotRows});
    }
    reference_.emplace(simulator.model(), subpixels_);
  }
  last_.assign(passive ? spots.size() : subpixels_.size(), passive ? simulator.model()->luminance_at(0) : 0);
  simulator.reset();
  simulator.watch([this](const DriveFrame& frame) {
    for (std::vector<double>& trace : traces_) trace.resize(trace.size() + kSamplesPerFrame);
    reference_ ? follow_reference(frame) : follow_shaders();
    time_s_ += to_seconds(frame.duration);
    elapsed_s_ += to_seconds(frame.duration);
  });
}

void LightProbe::clear() {
  for (std::vector<double>& trace : traces_) trace.clear();
  elapsed_s_ = 0;
}

void LightProbe::follow_reference(const DriveFrame& frame) {
  const GlassModel& model = *simulator_.model();
  const double period_s = to_seconds(frame.duration) / kSamplesPerFrame;
  const std::size_t per_spot = subpixels_.size() / spots_.size();
  // The reference's steps are far finer than the samples, so each sample takes the first step that reaches
  // it.
  std::vector<int> taken(subpixels_.size());
  reference_->advance(frame, [&](std::size_t index, const Reference::Sample& sample) {
    std::vector<double>& trace = traces_[index / per_spot];
    for (int& next = taken[index];
         next < kSamplesPerFrame && sample.time_s >= time_s_ + (next + 0.5) * period_s; ++next) {
      const LinearRgb rgb =
          model.light->light(model.color_of(subpixels_[index].dot, subpixels_[index].row), sample.state);
      trace[trace.size() - kSamplesPerFrame + next] +=
          panelscope::luminance(rgb[0], rgb[1], rgb[2]) / (kSpotColumns * kSpotRows);
    }
  });
}

void LightProbe::follow_shaders() {
  const int columns = simulator_.panel().glass.columns;
  const int width = std::min(kPassiveSpotColumns, columns);
  for (std::size_t i = 0; i < spots_.size(); ++i) {
    const Viewport spot{width, kSpotRows, static_cast<double>(std::min(spots_[i].x, columns - width)),
                        static_cast<double>(spots_[i].y)};
    const double now = mean_luminance(simulator_.glass().light(View::light, spot));
    for (int k = 0; k < kSamplesPerFrame; ++k) {
      traces_[i][traces_[i].size() - kSamplesPerFrame + k] =
          std::lerp(last_[i], now, (k + 1.0) / kSamplesPerFrame);
    }
    last_[i] = now;
  }
}

}  // namespace panelscope
