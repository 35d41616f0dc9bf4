// The true frame rate and the time of each stage: lately, for the overlay, and over the whole run.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/ui/model/pacer.hpp"

namespace panelscope::ui {

constexpr std::array<std::string_view, 5> kStageNames{"input", "chips", "shaders", "view", "overlay"};
using StageMs = std::array<double, kStageNames.size()>;

class FrameTimes {
 public:
  struct Means {
    double hz = 0;
    StageMs stage_ms{};
  };

  /// A simulated frame went to the screen at `now`, after `frame_ms` of work.
  void add(Clock::time_point now, double frame_ms, const StageMs& stage_ms);
  /// The time until the next frame is a pause, and no part of the rate.
  void interrupt() { last_.reset(); }

  [[nodiscard]] std::int64_t frames() const { return all_.frames; }
  [[nodiscard]] Means overall() const { return all_.means(); }
  /// Changes twice a second, so that it can be read. Until then it covers all frames.
  [[nodiscard]] Means lately() const { return lately_.value_or(overall()); }
  /// The time that `share` of the frames, 0 to 1, stayed within. It covers the last 36000.
  [[nodiscard]] double frame_ms(double share) const;

 private:
  struct Sums {
    std::int64_t frames = 0;
    std::int64_t intervals = 0;
    double seconds = 0;
    StageMs stage_ms{};

    [[nodiscard]] Means means() const;
  };

  Sums all_;
  Sums recent_;
  std::optional<Means> lately_;
  std::optional<Clock::time_point> last_;
  std::vector<float> frame_ms_;
};

}  // namespace panelscope::ui
