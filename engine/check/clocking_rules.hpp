// How parallel RGB lies against its clock: set-up time, and stalls within a line.
#pragma once

#include <array>
#include <optional>

#include "engine/check/instant.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class ClockingRules {
 public:
  explicit ClockingRules(const Probe& probe);

  /// `scanning` is whether lines are coming.
  void follow(const Instant& now, bool scanning);
  /// The recording breaks off, or the power goes.
  void restart();
  void report(Report& report) const;

 private:
  void judge_edge(const Instant& now);

  Probe probe_;
  PinMask pixels_ = 0;
  /// The pins that the clock takes.
  PinMask taken_ = 0;
  /// Those that have changed since its last rise, and when.
  PinMask changed_ = 0;
  std::array<Picoseconds, kPinCount> change_times_{};
  Picoseconds last_change_{};
  std::optional<Picoseconds> last_rise_;
  /// The shortest so far.
  std::optional<Picoseconds> period_;
  bool was_in_line_ = false;
  std::array<Tally, kPinCount> too_late_{};
  Tally stalls_;
};

}  // namespace panelscope::check
