// Follows the polarity that each row gets from frame to frame, and finds the DC that it leaves.
#pragma once

#include <array>
#include <optional>

#include "engine/modules/report.hpp"

namespace panelscope::check {

class PolarityRules {
 public:
  PolarityRules(int rows, Pin pin) : pin_(pin), rows_(rows), now_(rows) {}

  /// A whole frame with the drive on. `rows` holds +1 or -1 for each row.
  void add_frame(Picoseconds start, const std::vector<int>& rows);
  /// Frames are lost here, so those before and those after are judged apart.
  void pause();
  /// Only covers the frames before the last `pause`.
  void report(Report& report) const;

 private:
  /// The longest cycle that is looked for, in frames.
  static constexpr std::size_t kLongestCycle = 32;

  /// Frames that follow each other.
  struct Stretch {
    explicit Stretch(std::size_t rows) : block_sums(rows) {}

    std::size_t frames = 0;
    Picoseconds start{};
    std::vector<std::vector<int>> first_frames;
    /// By length: whether a frame has differed from the one a whole number of such cycles earlier.
    std::array<bool, kLongestCycle + 1> cycle_broken{};
    Picoseconds block_start{};
    std::vector<int> block_sums;
    Tally lopsided_blocks;
    /// Runs of rows with one polarity. The first and the last are cut off, so neither is the shortest.
    int sign = 0;
    std::size_t run = 0;
    Picoseconds run_start{};
    bool run_is_whole = false;
    std::optional<std::size_t> shortest_run;
    std::size_t longest_run = 0;
    Picoseconds longest_run_start{};
  };

  void follow_runs(Picoseconds start, const std::vector<int>& rows);
  void judge_runs();
  void judge_balance();

  Pin pin_;
  std::size_t rows_;
  Stretch now_;
  std::size_t most_frames_ = 0;  ///< In a stretch.
  bool stuck_judged_ = false;
  bool balance_judged_ = false;
  Report found_;
};

}  // namespace panelscope::check
