// A stretch of a trace's or a module's time.
#pragma once

#include <algorithm>

#include "engine/base/units.hpp"

namespace panelscope {

/// It holds `from`, and ends just before `to`.
struct TimeSpan {
  Picoseconds from{};
  Picoseconds to{};

  [[nodiscard]] Picoseconds length() const { return to - from; }
  [[nodiscard]] bool contains(Picoseconds time) const { return time >= from && time < to; }
  bool operator==(const TimeSpan&) const = default;
};

/// Moved, and cut if it must be, so that it lies within `whole`.
inline TimeSpan kept_within(TimeSpan part, TimeSpan whole) {
  const Picoseconds length = std::min(part.length(), whole.length());
  const Picoseconds from = std::clamp(part.from, whole.from, whole.to - length);
  return {from, from + length};
}

}  // namespace panelscope
