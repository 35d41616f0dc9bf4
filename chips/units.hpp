// The units that every chip model shares.
#pragma once

#include <chrono>
#include <cstdint>

namespace panelscope {

using Volts = double;
using Picoseconds = std::chrono::duration<std::int64_t, std::pico>;

constexpr double to_seconds(Picoseconds time) { return static_cast<double>(time.count()) * 1e-12; }
constexpr double to_microseconds(Picoseconds time) { return static_cast<double>(time.count()) * 1e-6; }
constexpr Picoseconds from_seconds(double seconds) {
  return std::chrono::round<Picoseconds>(std::chrono::duration<double>(seconds));
}

/// A closed interval, in the unit that its name carries.
struct Range {
  double min = 0;
  double max = 0;

  [[nodiscard]] constexpr bool contains(double value) const { return value >= min && value <= max; }
  bool operator==(const Range&) const = default;
};

}  // namespace panelscope
