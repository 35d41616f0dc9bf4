// Counts the clocks of each line: which edges take data, and whether the latch finds a whole line.
#pragma once

#include <optional>

#include "engine/check/instant.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class LineRules {
 public:
  explicit LineRules(const Panel& panel);

  /// Adds the `take` events to `now`. `row_shown` says whether a line that is latched now goes to a row
  /// of the glass; it is nothing before the first frame.
  void follow(Instant& now, std::optional<bool> row_shown);
  void restart();
  /// The recording breaks off.
  void pause();
  void report(Report& report) const;

  /// Lines that brought data, so far.
  [[nodiscard]] std::int64_t lines() const { return lines_; }

 private:
  struct EarlyLatch {
    Picoseconds time;
    std::int64_t clocks;
  };

  /// For lines that begin with a start pulse.
  void follow_started(Instant& now);
  void end_started_line(Picoseconds time);
  /// For lines that run from one latch pulse to the next.
  void end_latched_line(Picoseconds time, std::optional<bool> row_shown);
  void mark_taken(Instant& now, int phase) const;

  Protocol protocol_;
  bool rightward_;
  int start_delay_;
  int capacity_;  ///< Clocks that fill the chain.
  int needed_;    ///< Clocks that fill the outputs which have a column.
  PinMask data_ = 0;
  bool begun_ = false;
  /// Data clocks of this line; less than 1 while a start pulse is on its way to the first stage.
  std::int64_t clocks_ = 0;
  bool last_was_whole_ = false;
  /// Whether it cut a line in two or ended a short one shows only in what follows it.
  std::optional<EarlyLatch> early_;
  std::int64_t lines_ = 0;
  Tally too_few_;
  Tally too_many_;
  Tally mid_line_;
  /// By phase of a sequential clock: its edges since the start pulse, and the lines that lacked some.
  std::array<std::int64_t, 3> phase_clocks_{};
  std::array<Tally, 3> phase_too_few_{};
};

}  // namespace panelscope::check
