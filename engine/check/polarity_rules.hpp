// Follows the polarity that each row gets from frame to frame, and finds the DC that it leaves.
#pragma once

#include "engine/check/report.hpp"

namespace panelscope::check {

class PolarityRules {
 public:
  explicit PolarityRules(int rows) : block_sums_(rows) {}

  /// A whole frame with the drive on. `rows` holds +1 or -1 for each row.
  void add_frame(Picoseconds start, const std::vector<int>& rows);
  void report(Report& report, Pin pin) const;

 private:
  /// The longest cycle that is looked for, in frames.
  static constexpr std::size_t kLongestCycle = 32;

  std::size_t frames_ = 0;
  Picoseconds first_start_{};
  std::vector<std::vector<int>> first_frames_;
  /// By length: whether a frame has differed from the one a whole number of such cycles earlier.
  std::array<bool, kLongestCycle + 1> cycle_broken_{};
  Picoseconds block_start_{};
  std::vector<int> block_sums_;
  Tally lopsided_blocks_;
};

}  // namespace panelscope::check
