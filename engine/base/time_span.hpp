// A stretch of a trace's or a module's time.
#pragma once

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

}  // namespace panelscope
