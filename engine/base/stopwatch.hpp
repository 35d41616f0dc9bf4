// Time on the wall, for reports of speed. The simulation never reads it.
#pragma once

#include <chrono>

namespace panelscope {

class Stopwatch {
 public:
  [[nodiscard]] double ms() const {
    return std::chrono::duration<double, std::milli>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

}  // namespace panelscope
