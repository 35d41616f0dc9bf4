// When the next simulated frame is due. Pause, single step and slow motion all only move that moment,
// and lost time is not made up, so no frame is ever skipped.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>

namespace panelscope::ui {

using Clock = std::chrono::steady_clock;

constexpr std::array<int, 7> kSlowdowns{1, 2, 4, 8, 15, 30, 60};

class Pacer {
 public:
  [[nodiscard]] bool paused() const { return paused_; }
  void set_paused(bool paused) {
    paused_ = paused;
    steps_ = 0;
  }
  /// Pauses after one more frame.
  void step() {
    paused_ = true;
    ++steps_;
  }

  /// The same, unless a step is to come already.
  void step_once() {
    if (steps_ == 0) step();
  }

  /// Time on the wall for each unit of simulated time.
  [[nodiscard]] int slowdown() const { return slowdown_; }
  void set_slowdown(int slowdown) { slowdown_ = slowdown; }

  /// The largest time point if no frame is to come.
  [[nodiscard]] Clock::time_point due(double refresh_hz) const {
    if (paused_) return steps_ > 0 ? last_ : Clock::time_point::max();
    return last_ + period(refresh_hz);
  }

  /// A frame began at `now`. One that is less than a period late leaves the beat where it was.
  void count_frame(Clock::time_point now, double refresh_hz) {
    const Clock::time_point beat = last_ + period(refresh_hz);
    last_ = paused_ || now - beat > period(refresh_hz) ? now : beat;
    steps_ = std::max(steps_ - 1, 0);
  }

 private:
  [[nodiscard]] Clock::duration period(double refresh_hz) const {
    return std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(slowdown_ / refresh_hz));
  }

  bool paused_ = false;
  int steps_ = 0;
  int slowdown_ = 1;
  Clock::time_point last_;
};

}  // namespace panelscope::ui
