#include "engine/check/frame_rules.hpp"

#include <algorithm>
#include <utility>

#include "engine/panel/schedule.hpp"

namespace panelscope::check {
namespace {

/// A start pulse this soon after another is a wide or a double pulse, as it is to the module.
constexpr int kFewestLines = 6;

PinMask drive_pins(const Probe& probe) {
  PinMask pins = 0;
  for (const Pin pin : {Pin::VDD, Pin::VLCD, Pin::DISPOFF}) {
    if (probe.has(pin) || probe.tied.has(pin)) pins |= mask_of(pin);
  }
  return pins;
}

}  // namespace

FrameRules::FrameRules(const Panel& panel, const Probe& probe)
    : roles_(panel),
      probe_(probe),
      passive_(panel.passive()),
      rows_(panel.scanned_rows()),
      lead_lines_(Schedule(panel).lead_lines),
      // Many controllers send data through their blanking, which can be a third of the picture.
      most_lines_(std::max(rows_ * 3 / 2, Schedule(panel).frame_lines)),
      longest_wait_(from_seconds(1 / panel.timing.refresh_hz)),
      drive_pins_(drive_pins(probe)),
      polarities_(rows_, 1),
      polarity_(rows_) {}

void FrameRules::restart() {
  if (begun_) end_frame(frame_start_, true);
  begun_ = false;
  shifts_ = start_run_ = 0;
}

bool FrameRules::starts_frame(const Instant& now) const {
  return now.was_high(roles_.frame_start) && (!begun_ || shifts_ >= std::min(kFewestLines, rows_));
}

std::optional<bool> FrameRules::row_shown(const Instant& now) const {
  if (!begun_ && !starts_frame(now)) return std::nullopt;
  const std::int64_t row = (starts_frame(now) ? 0 : shifts_) - lead_lines_;
  return row >= 0 && row < rows_ && drive_on_;
}

void FrameRules::follow_drive(const Instant& now) {
  const bool on = (now.after & drive_pins_) == drive_pins_;
  if (on == drive_on_) return;
  drive_on_ = on;
  driven_throughout_ = false;
  end_wait(now.time);
  // Only a pin that switches the drive can show that it was on before the scan began.
  if (on && (probe_.has(Pin::VLCD) || probe_.has(Pin::DISPOFF))) waiting_since_ = now.time;
}

void FrameRules::end_wait(Picoseconds time) {
  if (const auto since = std::exchange(waiting_since_, std::nullopt);
      since && time - *since > longest_wait_ + probe_.sample_period) {
    stopped_.note(*since, to_seconds(time - *since), to_seconds(longest_wait_));
  }
}

void FrameRules::follow(const Instant& now, std::int64_t data_lines) {
  if (now.has(roles_.row_clock)) shift(now, data_lines);
  if (now.has(roles_.latch)) {
    latched_ = true;
    latched_polarity_ = now.is_high(roles_.polarity);
  } else if (now.is_high(Pin::LS)) {
    latched_polarity_ = now.is_high(roles_.polarity);
  }
}

void FrameRules::shift(const Instant& now, std::int64_t data_lines) {
  end_wait(now.time);
  if (drive_on_) waiting_since_ = now.time;
  data_lines_ = data_lines;

  // The row that this clock turns off keeps the polarity that it had last.
  const bool positive = passive_ ? now.was_high(roles_.polarity) : latched_polarity_;
  if (const std::int64_t row = shifts_ - 1 - lead_lines_; begun_ && row >= 0 && row < rows_)
    polarities_[row] = positive ? 1 : -1;

  const bool start = now.was_high(roles_.frame_start);
  if (!start && start_run_ > 1) wide_start_.note(frame_start_, start_run_, 1);
  start_run_ = start ? start_run_ + 1 : 0;
  if (start_run_ <= 1 && starts_frame(now)) {
    if (begun_) end_frame(now.time, false);
    begun_ = true;
    frame_start_ = now.time;
    shifts_ = 0;
    data_lines_at_start_ = data_lines;
    latched_ = false;
    driven_throughout_ = drive_on_;
  }
  if (++shifts_ == 2 * most_lines_ && !begun_ && drive_on_) no_frame_start_.note(now.time, 0, 1);
}

void FrameRules::end_frame(Picoseconds time, bool cut_off) {
  const int needed = rows_ + lead_lines_;
  if (cut_off && shifts_ < needed) return;
  ++frames_;
  const std::int64_t data_lines = data_lines_ - data_lines_at_start_;
  if (shifts_ < needed) too_few_.note(time, shifts_, needed);
  if (std::min(shifts_, data_lines) > most_lines_) too_many_.note(time, shifts_, most_lines_);
  if (!driven_throughout_) return;
  if (!passive_ && data_lines == 0) no_line_start_.note(time, 0, 1);
  if (!latched_) no_latch_.note(time, 0, 1);
  // Rows that the frame did not reach must not count as keeping their polarity.
  const std::int64_t reached = std::clamp<std::int64_t>(shifts_ - lead_lines_ - (cut_off ? 1 : 0), 0, rows_);
  if (reached == rows_) polarity_.add_frame(frame_start_, polarities_);
}

void FrameRules::report(Report& report, Picoseconds end) const {
  FrameRules last = *this;
  last.end_wait(end);
  if (start_run_ > 1) last.wide_start_.note(frame_start_, start_run_, 1);
  // A trace may end within the last row of its last frame. That row goes on as it is.
  if (begun_ && shifts_ == rows_ + lead_lines_) {
    last.polarities_.back() = latched_polarity_ ? 1 : -1;
    ++last.shifts_;
  }
  if (begun_) last.end_frame(end, true);

  report.frames = last.frames_;
  const Pin start = roles_.frame_start;
  report.add(last.too_few_, "lines-per-frame", start, "lines", "a frame has too few lines");
  report.add(last.too_many_, "lines-per-frame", start, "lines", "a frame has far more lines than the glass");
  report.add(last.wide_start_, "frame-pulse-width", start, "lines",
             "the start pulse lasts for several row clocks, so neighbouring rows are on together");
  report.add(last.no_frame_start_, "missing-pulse", start, "pulses", "the row clock takes no start pulse");
  report.add(last.no_line_start_, "missing-pulse", roles_.line_start, "pulses",
             "the shift clock takes no start pulse in a whole frame");
  report.add(last.no_latch_, "missing-pulse", roles_.latch.pin, "pulses", "a whole frame has no latch pulse");
  report.add(last.stopped_, "scan-stopped", roles_.row_clock.pin, "s",
             "the scan stands still with the drive on");
  if (last.frames_ == 0) report.skip("lines-per-frame", kPinNames[start], "the trace has no whole frame");
  if (probe_.has(roles_.polarity)) {
    last.polarity_.report(report, roles_.polarity);
  } else {
    for (const char* rule : {"polarity-stuck", "dc-balance"}) report.skip_for_lack_of(rule, roles_.polarity);
  }
}

}  // namespace panelscope::check
