#include "engine/check/frame_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "engine/modules/module_kind.hpp"

namespace panelscope::check {

FrameRules::FrameRules(const Panel& panel, const Probe& probe)
    : protocol_(protocol_of(panel)),
      probe_(probe),
      rows_(panel.scanned_rows()),
      lead_lines_(schedule_of(panel).lead_lines),
      // Many controllers send data through their blanking, which can be a third of the picture.
      most_lines_(std::max(rows_ * 3 / 2, schedule_of(panel).frame_lines)),
      watch_(panel, probe),
      polarities_(rows_, 1),
      polarity_(rows_, protocol_.polarity),
      steps_(panel, probe) {}

void FrameRules::restart() {
  if (begun_) end_frame(frame_start_, true);
  begun_ = false;
  shifts_ = start_run_ = 0;
}

bool FrameRules::starts_frame(const Instant& now) const {
  return now.was_high(protocol_.frame_start) && (!begun_ || shifts_ >= std::min(kShortestFrameLines, rows_));
}

std::optional<bool> FrameRules::row_shown(const Instant& now) const {
  if (!begun_ && !starts_frame(now)) return std::nullopt;
  const std::int64_t row = (starts_frame(now) ? 0 : shifts_) - lead_lines_;
  return row >= 0 && row < rows_ && drive_on();
}

bool FrameRules::showing_row() const {
  const std::int64_t row = shifts_ - 1 - lead_lines_;
  return begun_ && row >= 0 && row < rows_ && drive_on();
}

bool FrameRules::amid_rows() const {
  const std::int64_t row = shifts_ - 1 - lead_lines_;
  return showing_row() && row > 0 && row < rows_ - 1;
}

void FrameRules::follow_drive(const Instant& now) {
  if (watch_.follow_drive(now)) driven_throughout_ = false;
}

void FrameRules::follow_line_start(Picoseconds time) {
  if (shifts_since_line_ > 0 && !latched_since_line_ && amid_rows()) lost_lines_.note(time, 0, 1);
  shifts_since_line_ = 0;
  latched_since_line_ = false;
}

void FrameRules::follow(const Instant& now, std::int64_t data_lines) {
  const bool line_starts =
      protocol_.has_line_start() && std::exchange(lines_started_, data_lines) != data_lines;
  if (line_starts) follow_line_start(now.time);
  steps_.follow(now, line_starts, showing_row() && shifts_ - lead_lines_ < rows_);
  if (now.has(protocol_.row_clock)) shift(now, data_lines);
  if (now.has(protocol_.latch)) {
    latched_ = latched_since_line_ = true;
    latched_polarity_ = now.is_high(protocol_.polarity);
  } else if (protocol_.polarity_taken == PolarityTaken::while_latch_high &&
             now.is_high(protocol_.latch.pin)) {
    latched_polarity_ = now.is_high(protocol_.polarity);
  }
}

void FrameRules::shift(const Instant& now, std::int64_t data_lines) {
  watch_.tick(now.time);
  if (protocol_.has_line_start() && shifts_since_line_++ > 0 && amid_rows())
    repeated_rows_.note(now.time, 0, 1);
  data_lines_ = data_lines;

  // The row that this clock turns off keeps the polarity that it had last.
  const bool positive = protocol_.polarity_taken == PolarityTaken::at_once ? now.was_high(protocol_.polarity)
                                                                           : latched_polarity_;
  if (const std::int64_t row = shifts_ - 1 - lead_lines_; begun_ && row >= 0 && row < rows_)
    polarities_[row] = positive ? 1 : -1;

  const bool start = now.was_high(protocol_.frame_start);
  if (!start && start_run_ > 1) wide_start_.note(frame_start_, start_run_, 1);
  start_run_ = start ? start_run_ + 1 : 0;
  if (start_run_ <= 1 && starts_frame(now)) {
    if (begun_) end_frame(now.time, false);
    begun_ = true;
    frame_start_ = now.time;
    shifts_ = 0;
    data_lines_at_start_ = data_lines;
    latched_ = false;
    driven_throughout_ = drive_on();
    steps_.begin_frame();
  }
  if (start_run_ == 1) steps_.take_start_pulse();
  if (++shifts_ == 2 * most_lines_ && !begun_ && drive_on()) no_frame_start_.note(now.time, 0, 1);
}

void FrameRules::end_frame(Picoseconds time, bool cut_off) {
  const int needed = rows_ + lead_lines_;
  if (cut_off && shifts_ < needed) return;
  ++frames_;
  const std::int64_t data_lines = data_lines_ - data_lines_at_start_;
  if (shifts_ < needed) too_few_.note(time, shifts_, needed);
  if (std::min(shifts_, data_lines) > most_lines_) too_many_.note(time, shifts_, most_lines_);
  if (!driven_throughout_) return;
  ++driven_frames_;
  if (protocol_.has_line_start() && data_lines == 0) no_line_start_.note(time, 0, 1);
  if (!latched_) no_latch_.note(time, 0, 1);
  // Rows that the frame did not reach must not count as keeping their polarity.
  const std::int64_t reached = std::clamp<std::int64_t>(shifts_ - lead_lines_ - (cut_off ? 1 : 0), 0, rows_);
  if (shifts_ >= needed) steps_.end_frame(frame_start_);
  if (reached == rows_) polarity_.add_frame(frame_start_, polarities_);
}

void FrameRules::pause(Picoseconds time) {
  watch_.pause(time);
  if (start_run_ > 1) wide_start_.note(frame_start_, start_run_, 1);
  // A trace may end within the last row of its last frame. That row goes on as it is.
  if (begun_ && shifts_ == rows_ + lead_lines_) {
    polarities_.back() = latched_polarity_ ? 1 : -1;
    ++shifts_;
  }
  // Blank lines may be many, but not so many that the next frame is long overdue.
  if (begun_ && driven_throughout_ && shifts_ >= 2 * most_lines_ &&
      time - frame_start_ > 3 * watch_.longest_wait())
    no_frame_start_.note(time, 0, 1);
  if (begun_) end_frame(time, true);
  begun_ = false;
  shifts_ = start_run_ = 0;
  polarity_.pause();
}

void FrameRules::report(Report& report, Picoseconds end) const {
  FrameRules last = *this;
  last.pause(end);

  report.frames = last.frames_;
  const Pin start = protocol_.frame_start;
  report.add(last.too_few_, "lines-per-frame", start, "lines", "a frame has too few lines");
  report.add(last.too_many_, "lines-per-frame", start, "lines", "a frame has far more lines than the glass");
  report.add(last.wide_start_, "frame-pulse-width", start, "lines",
             "the start pulse lasts for several row clocks, so neighbouring rows are on together");
  report.add(last.no_frame_start_, "missing-pulse", start, "pulses", "the row clock takes no start pulse");
  report.add(last.no_line_start_, "missing-pulse", protocol_.line_start, "pulses",
             "the shift clock takes no start pulse in a whole frame");
  report.add(last.no_latch_, "missing-pulse", protocol_.latch.pin, "pulses",
             "a whole frame has no latch pulse");
  if (last.no_latch_.count == 0)
    report.add(lost_lines_, "missing-pulse", protocol_.latch.pin, "pulses",
               "a line of the picture is never latched");
  if (repeated_rows_.count > 0 && last.no_line_start_.count == 0) {
    report.notes.push_back(
        fmt::format("rows get no {} and so repeat the line before ({} in all, first at {}): are lines meant "
                    "to be doubled?",
                    pin_name(protocol_.line_start), repeated_rows_.count,
                    with_prefix(to_seconds(repeated_rows_.first), "s")));
  }
  last.watch_.report(report, protocol_.row_clock.pin);
  last.steps_.report(report);
  if (last.frames_ > 0 && last.driven_frames_ == 0) {
    for (const char* rule : {"clocks-per-line", "missing-pulse"})
      report.skip(rule, "", "no whole frame has the drive on throughout");
  }
  if (last.frames_ == 0) report.skip("lines-per-frame", pin_name(start), "the trace has no whole frame");
  if (probe_.has(protocol_.polarity) || probe_.tied.has(protocol_.polarity)) {
    last.polarity_.report(report);
  } else {
    for (const char* rule : {"polarity-stuck", "dc-balance"})
      report.skip_for_lack_of(rule, protocol_.polarity);
  }
}

}  // namespace panelscope::check
