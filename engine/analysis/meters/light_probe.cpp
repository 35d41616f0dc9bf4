#include "engine/analysis/meters/light_probe.hpp"

#include <future>
#include <thread>

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

constexpr int kSpotColumns = 2;
constexpr int kSpotSubpixels = 3 * kSpotColumns * LightProbe::kSpotRows;
constexpr int kPassiveSpotColumns = 30;

}  // namespace

bool LightProbe::resolves_frames(const GlassModel& model) {
  // A crystal that needs the most settling frames is hastened to its rest by the simulator. The reference
  // cannot be hastened, so it would be left behind.
  return model.tft && model.settle_frames() < kMostSettleFrames;
}

bool LightProbe::misses_ripple(const GlassModel& model) { return model.tft && !resolves_frames(model); }

LightProbe::LightProbe(Simulator& simulator, const std::vector<Spot>& spots)
    : simulator_(simulator), spots_(spots), traces_(spots.size()) {
  if (resolves_frames(*simulator.model())) {
    const std::size_t count =
        std::min<std::size_t>(std::max(std::thread::hardware_concurrency(), 1U), spots.size());
    for (std::size_t share = 0; share < count; ++share) {
      const std::size_t first = spots.size() * share / count;
      std::vector<Subpixel> subpixels;
      for (std::size_t spot = first; spot < spots.size() * (share + 1) / count; ++spot) {
        for (int i = 0; i < kSpotSubpixels; ++i)
          subpixels.push_back({3 * spots[spot].x + i / kSpotRows, spots[spot].y + i % kSpotRows});
      }
      shares_.push_back({first, subpixels, Reference(simulator.model(), subpixels)});
    }
  }
  last_.assign(spots.size(), simulator.model()->luminance_at(0));
  simulator.reset();
  watch_ = simulator.watch([this](const Simulator::Step& step) {
    const DriveFrame& frame = step.frame;
    if (!settling_) {
      for (std::vector<double>& trace : traces_) trace.resize(trace.size() + kSamplesPerFrame);
      shares_.empty() ? follow_shaders() : follow_references(frame);
      elapsed_s_ += to_seconds(frame.duration);
    } else if (!shares_.empty()) {
      follow_references(frame);
    }
    time_s_ += to_seconds(frame.duration);
  });
}

void LightProbe::settle(const std::function<void()>& bring_to_rest) {
  settling_ = true;
  bring_to_rest();
  // After one settling a passive matrix still drifts. That is too little to show in a picture, but more than
  // its flicker, so it settles again.
  if (!simulator_.model()->tft) bring_to_rest();
  settling_ = false;
  clear();
  if (shares_.empty()) last_ = shaders_luminance();
}

void LightProbe::clear() {
  for (std::vector<double>& trace : traces_) trace.clear();
  elapsed_s_ = 0;
}

void LightProbe::follow_references(const DriveFrame& frame) {
  std::vector<std::future<void>> others;
  for (Share& share : std::span(shares_).subspan(1))
    others.push_back(
        std::async(std::launch::async, &LightProbe::follow_share, this, std::ref(share), std::cref(frame)));
  follow_share(shares_.front(), frame);
  for (std::future<void>& other : others) other.get();
}

void LightProbe::follow_share(Share& share, const DriveFrame& frame) {
  if (settling_) return share.reference.advance(frame);
  const GlassModel& model = *simulator_.model();
  const double period_s = to_seconds(frame.duration) / kSamplesPerFrame;
  // The reference's steps are far finer than the samples, so each sample takes the first step that reaches
  // it.
  std::vector<int> taken(share.subpixels.size());
  share.reference.advance(frame, [&](std::size_t index, const Reference::Sample& sample) {
    std::vector<double>& trace = traces_[share.first_spot + index / kSpotSubpixels];
    for (int& next = taken[index];
         next < kSamplesPerFrame && sample.time_s >= time_s_ + (next + 0.5) * period_s; ++next) {
      const LinearRgb rgb = model.light->light(
          model.panel.color_of(share.subpixels[index].dot, share.subpixels[index].row), sample.state);
      trace[trace.size() - kSamplesPerFrame + next] +=
          panelscope::luminance(rgb) / (kSpotColumns * kSpotRows);
    }
  });
}

std::vector<double> LightProbe::shaders_luminance() const {
  const int columns = simulator_.panel().glass.columns;
  const int width =
      std::min(traits_of(simulator_.panel()).frame_rate_greys ? kPassiveSpotColumns : kSpotColumns, columns);
  const auto left_of = [&](const Spot& spot) { return std::min(spot.x, columns - width); };
  // One image holds all spots, since each reading waits for the device.
  const auto [leftmost, rightmost] = std::ranges::minmax(spots_, {}, &Spot::x);
  const auto [highest, lowest] = std::ranges::minmax(spots_, {}, &Spot::y);
  const int left = left_of(leftmost);
  const FloatImage light = simulator_.glass().light(
      View::light,
      {left_of(rightmost) + width - left, lowest.y + kSpotRows - highest.y, 1.0 * left, 1.0 * highest.y});
  std::vector<double> means(spots_.size());
  for (std::size_t i = 0; i < spots_.size(); ++i) {
    for (int pixel = 0; pixel < width * kSpotRows; ++pixel) {
      const int x = left_of(spots_[i]) - left + pixel % width;
      const int y = spots_[i].y - highest.y + pixel / width;
      means[i] += panelscope::luminance(light.at(x, y, 0), light.at(x, y, 1), light.at(x, y, 2)) /
                  (width * kSpotRows);
    }
  }
  return means;
}

void LightProbe::follow_shaders() {
  const std::vector<double> now = shaders_luminance();
  for (std::size_t i = 0; i < spots_.size(); ++i) {
    for (int k = 0; k < kSamplesPerFrame; ++k) {
      traces_[i][traces_[i].size() - kSamplesPerFrame + k] =
          std::lerp(last_[i], now[i], (k + 1.0) / kSamplesPerFrame);
    }
  }
  last_ = now;
}

}  // namespace panelscope
