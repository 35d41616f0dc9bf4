#include "engine/ui/model/frame_times.hpp"

#include <cmath>

namespace panelscope::ui {

FrameTimes::Means FrameTimes::Sums::means() const {
  Means result{seconds > 0 ? intervals / seconds : 0, stage_ms};
  for (double& ms : result.stage_ms) ms /= std::max<std::int64_t>(frames, 1);
  return result;
}

void FrameTimes::add(Clock::time_point now, double frame_ms, const StageMs& stage_ms) {
  constexpr std::size_t kKeptFrames = 36000;
  if (frame_ms_.size() < kKeptFrames) frame_ms_.emplace_back();
  frame_ms_[all_.frames % kKeptFrames] = frame_ms;
  for (Sums* sums : {&all_, &recent_}) {
    ++sums->frames;
    for (std::size_t i = 0; i < stage_ms.size(); ++i) sums->stage_ms[i] += stage_ms[i];
    if (!last_) continue;
    ++sums->intervals;
    sums->seconds += std::chrono::duration<double>(now - *last_).count();
  }
  last_ = now;
  if (recent_.seconds >= 0.5) {
    lately_ = recent_.means();
    recent_ = {};
  }
}

double FrameTimes::frame_ms(double share) const {
  if (frame_ms_.empty()) return 0;
  std::vector<float> sorted = frame_ms_;
  const auto at = sorted.begin() + std::lround(share * (sorted.size() - 1));
  std::ranges::nth_element(sorted, at);
  return *at;
}

}  // namespace panelscope::ui
