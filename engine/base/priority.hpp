// For a thread whose work can wait while the panel needs the cores.
#pragma once

#include <sys/resource.h>

#include <algorithm>

namespace panelscope {

/// On Linux this holds for the calling thread, and those that it starts.
inline void lower_priority() {
  constexpr int kSteps = 6;
  constexpr int kLowest = 19;
  setpriority(PRIO_PROCESS, 0, std::min(getpriority(PRIO_PROCESS, 0) + kSteps, kLowest));
}

}  // namespace panelscope
