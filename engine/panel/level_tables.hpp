// The timing controller's tables. Both work on picture levels, 0 to 255, and have their entries evenly
// spaced over those.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/base/color.hpp"

namespace panelscope {

/// What each channel is sent for a level. Entries may be fractions, which frame-rate control shows.
struct ColorTables {
  static constexpr std::size_t kMostEntries = 256;

  /// Red, green and blue. An empty one changes nothing.
  std::array<std::vector<double>, 3> channels;

  [[nodiscard]] bool used() const {
    return !channels[0].empty() || !channels[1].empty() || !channels[2].empty();
  }
  [[nodiscard]] double sent(int channel, double level) const;
  /// The grey whose three channels are sent `level`, on average by luminance.
  [[nodiscard]] double grey_sent_as(double level) const;

  bool operator==(const ColorTables&) const = default;
};

/// What is added to a level for one frame after it has changed.
struct Overdrive {
  static constexpr int kMostSide = 17;

  /// Scales the table; 0 switches it off.
  double gain = 0;
  /// A square, by previous level and then by new level.
  std::vector<double> table;

  /// Nothing unless the table is a square of 2 or more.
  [[nodiscard]] std::optional<int> side() const;
  /// The level for that frame, from 0 to 255.
  [[nodiscard]] double sent(double previous, double level) const;

  bool operator==(const Overdrive&) const = default;
};

}  // namespace panelscope
