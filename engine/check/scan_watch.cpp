#include "engine/check/scan_watch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace panelscope::check {

ScanWatch::ScanWatch(const Panel& panel, const Probe& probe)
    : probe_(probe),
      drive_pins_(probe.drive_pins()),
      enable_(protocol_of(panel).enable),
      longest_wait_(from_seconds(1 / panel.timing.refresh_hz)) {}

bool ScanWatch::follow_drive(const Instant& now) {
  const bool on = (now.after & drive_pins_) == drive_pins_;
  const bool switched = on != drive_on_;
  if (std::exchange(recording_, true) && !switched) return false;
  drive_on_ = on;
  end_wait(now.time);
  last_tick_.reset();
  doubtful_since_.reset();
  // Only a pin that switches the drive can show that it was on before the scan began.
  const bool proven =
      std::exchange(ran_before_gap_, false) || probe_.has(Pin::VLCD) || (enable_ && probe_.has(*enable_));
  if (on) (proven ? waiting_since_ : doubtful_since_) = now.time;
  return switched;
}

void ScanWatch::tick(Picoseconds time) {
  end_wait(time);
  if (const auto since = std::exchange(doubtful_since_, std::nullopt))
    longest_doubt_ = std::max(longest_doubt_, time - *since);
  if (last_tick_)
    shortest_period_ = std::min(shortest_period_.value_or(Picoseconds::max()), time - *last_tick_);
  last_tick_ = time;
  if (drive_on_) waiting_since_ = time;
}

void ScanWatch::end_wait(Picoseconds time) {
  const auto since = std::exchange(waiting_since_, std::nullopt);
  if (!since || time - *since <= longest_wait_ + probe_.sample_period) return;
  // Parallel RGB sets its own rate, so a clock that is slow throughout has not stopped.
  constexpr int kPeriodsOfAStop = 100;
  if (probe_.parallel_rgb() && last_tick_ &&
      (!shortest_period_ || (time - *since) / kPeriodsOfAStop <= *shortest_period_))
    return;
  stopped_.note(*since, to_seconds(time - *since), to_seconds(longest_wait_));
}

void ScanWatch::pause(Picoseconds time) {
  if (!std::exchange(recording_, false)) return;
  ran_before_gap_ = waiting_since_.has_value();
  end_wait(time);
}

void ScanWatch::report(Report& report, Pin clock) const {
  report.add(stopped_, "scan-stopped", clock, "s", "the scan stands still with the drive on");
  if (longest_doubt_ <= longest_wait_) return;
  report.skip(
      "scan-stopped", pin_name(clock),
      fmt::format(
          "the scan starts only after {}, and the trace has no {} to show that the drive was off",
          with_prefix(to_seconds(longest_doubt_), "s"),
          enable_ && !probe_.parallel_rgb() ? fmt::format("VLCD or {}", pin_name(*enable_)) : "VLCD"));
}

}  // namespace panelscope::check
