// Follows the scan: the lines of each frame, its start pulse, its polarities, and that it keeps going.
#pragma once

#include <optional>

#include "engine/check/instant.hpp"
#include "engine/check/polarity_rules.hpp"
#include "engine/check/scan_watch.hpp"
#include "engine/check/step_rules.hpp"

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
  /// The recording breaks off, which ends what is open.
  void pause(Picoseconds time);
  /// Takes the end of the trace as the end of what is open, so it works on a copy.
  void report(Report& report, Picoseconds end) const;

  [[nodiscard]] bool under_way() const { return begun_; }
  [[nodiscard]] bool drive_on() const { return watch_.drive_on(); }
  /// Whether the row that is on now is a row of the glass, and driven.
  [[nodiscard]] bool showing_row() const;

 private:
  [[nodiscard]] bool starts_frame(const Instant& now) const;
  void shift(const Instant& now, std::int64_t data_lines);
  void end_frame(Picoseconds time, bool cut_off);
  void follow_line_start(Picoseconds time);
  /// Whether a row is on that is so far inside the picture that no line of the blanking can be meant for it.
  [[nodiscard]] bool amid_rows() const;

  Protocol protocol_;
  Probe probe_;
  int rows_;
  int lead_lines_;
  int most_lines_;
  ScanWatch watch_;

  bool begun_ = false;
  Picoseconds frame_start_{};
  std::int64_t frames_ = 0;
  std::int64_t shifts_ = 0;  ///< Row clocks of this frame, with the one that took its start pulse.
  std::int64_t data_lines_ = 0;
  std::int64_t data_lines_at_start_ = 0;
  std::int64_t start_run_ = 0;  ///< Row clocks in a row that found the start pulse high.
  bool latched_ = false;
  bool latched_polarity_ = false;
  bool driven_throughout_ = false;
  std::vector<int> polarities_;
  std::int64_t driven_frames_ = 0;
  /// Where lines have a start pulse: those that have started, and what has come since the last of them.
  std::int64_t lines_started_ = 0;
  std::int64_t shifts_since_line_ = 0;
  bool latched_since_line_ = false;

  PolarityRules polarity_;
  StepRules steps_;
  Tally too_few_;
  Tally too_many_;
  Tally wide_start_;
  Tally no_frame_start_;
  Tally no_line_start_;
  Tally no_latch_;
  Tally lost_lines_;
  Tally repeated_rows_;
};

}  // namespace panelscope::check
