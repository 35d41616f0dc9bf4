// Follows the scan: the lines of each frame, its start pulse, its polarities, and that it keeps going.
#pragma once

#include <optional>

#include "engine/check/instant.hpp"
#include "engine/check/polarity_rules.hpp"

namespace panelscope::check {

class FrameRules {
 public:
  FrameRules(const Panel& panel, const Probe& probe);

  /// Whether a row clock at this instant selects a row of the glass; nothing before the first frame.
  [[nodiscard]] std::optional<bool> row_shown(const Instant& now) const;
  /// `data_lines` counts the lines that have brought data.
  void follow(const Instant& now, std::int64_t data_lines);
  /// Must see every instant, the first and those without power included.
  void follow_drive(const Instant& now);
  void restart();
  /// Takes the end of the trace as the end of what is open, so it works on a copy.
  void report(Report& report, Picoseconds end) const;

 private:
  [[nodiscard]] bool starts_frame(const Instant& now) const;
  void shift(const Instant& now, std::int64_t data_lines);
  void end_frame(Picoseconds time, bool cut_off);
  void end_wait(Picoseconds time);

  Roles roles_;
  Probe probe_;
  bool passive_;
  int rows_;
  int lead_lines_;
  int most_lines_;
  Picoseconds longest_wait_;
  PinMask drive_pins_;  ///< The drive is on while all of these are high.

  bool begun_ = false;
  Picoseconds frame_start_{};
  std::int64_t frames_ = 0;
  std::int64_t shifts_ = 0;  ///< Row clocks of this frame, with the one that took its start pulse.
  std::int64_t data_lines_ = 0;
  std::int64_t data_lines_at_start_ = 0;
  std::int64_t start_run_ = 0;  ///< Row clocks in a row that found the start pulse high.
  bool latched_ = false;
  bool latched_polarity_ = false;
  bool drive_on_ = false;
  bool driven_throughout_ = false;
  std::vector<int> polarities_;
  std::optional<Picoseconds> waiting_since_;

  PolarityRules polarity_;
  Tally too_few_;
  Tally too_many_;
  Tally wide_start_;
  Tally no_frame_start_;
  Tally no_line_start_;
  Tally no_latch_;
  Tally stopped_;
};

}  // namespace panelscope::check
