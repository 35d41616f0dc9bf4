// Follows whether the drive is on, and finds the times for which a clock stands still although it is.
#pragma once

#include <optional>

#include "engine/check/instant.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class ScanWatch {
 public:
  ScanWatch(const Panel& panel, const Probe& probe);

  /// Must see every instant, the first and those without power included. True if the drive has switched.
  bool follow_drive(const Instant& now);
  /// The clock has an active edge.
  void tick(Picoseconds time);
  /// The recording breaks off or ends.
  void pause(Picoseconds time);
  void report(Report& report, Pin clock) const;

  [[nodiscard]] bool drive_on() const { return drive_on_; }
  [[nodiscard]] Picoseconds longest_wait() const { return longest_wait_; }

 private:
  void end_wait(Picoseconds time);

  Probe probe_;
  PinMask drive_pins_;
  std::optional<Pin> enable_;
  Picoseconds longest_wait_;

  bool drive_on_ = false;
  bool recording_ = false;
  bool ran_before_gap_ = false;
  std::optional<Picoseconds> waiting_since_;
  std::optional<Picoseconds> last_tick_;
  std::optional<Picoseconds> shortest_period_;
  /// A wait for the first clock, in which the trace cannot show whether the drive was on.
  std::optional<Picoseconds> doubtful_since_;
  Picoseconds longest_doubt_{};
  Tally stopped_;
};

}  // namespace panelscope::check
