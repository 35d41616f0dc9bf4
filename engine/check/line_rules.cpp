#include "engine/check/line_rules.hpp"

#include <utility>

#include "engine/modules/module_kind.hpp"

namespace panelscope::check {
namespace {

int needed_clocks(const Panel& panel) {
  // The spare outputs are at the right, so a left shift has to fill them first.
  if (!panel.shifts_right()) return schedule_of(panel).data_clocks;
  const int lanes = panel.outputs_per_clock();
  const int group = protocol_of(panel).stored_dots;
  return (panel.dots() + group - 1) / group * group / lanes;
}

}  // namespace

LineRules::LineRules(const Panel& panel)
    : protocol_(protocol_of(panel)),
      rightward_(panel.shifts_right()),
      start_delay_(panel.source.start_delay_clocks),
      capacity_(schedule_of(panel).data_clocks),
      needed_(needed_clocks(panel)) {
  for (const Pin pin : protocol_.data) data_ |= mask_of(pin);
}

void LineRules::restart() {
  begun_ = last_was_whole_ = false;
  clocks_ = 0;
  early_.reset();
}

void LineRules::pause() {
  if (early_) too_few_.note(early_->time, early_->clocks, needed_);
  restart();
}

void LineRules::mark_taken(Instant& now, int phase) const {
  if (clocks_ < 1 || clocks_ > needed_) return;
  const PinMask data =
      protocol_.clocks.size() > 1 ? mask_of(protocol_.data_of_phase(phase, rightward_, now.before)) : data_;
  now[Edge::take] |= data | mask_of(protocol_.clocks[phase]);
  if (clocks_ < needed_) now[Edge::take_inner] |= mask_of(protocol_.clocks[phase]);
}

void LineRules::follow(Instant& now, std::optional<bool> row_shown) {
  if (protocol_.has_line_start()) {
    follow_started(now);
    return;
  }
  if (now.has(protocol_.clock)) {
    if (++clocks_ == 1) ++lines_;
    mark_taken(now, 0);
  }
  if (!now.has(protocol_.latch)) return;
  if (begun_) end_latched_line(now.time, row_shown);
  begun_ = true;
  clocks_ = 0;
}

void LineRules::end_latched_line(Picoseconds time, std::optional<bool> row_shown) {
  if (const auto early = std::exchange(early_, std::nullopt)) {
    const std::int64_t both = early->clocks + clocks_;
    last_was_whole_ = clocks_ < needed_ && both >= needed_ && both <= capacity_;
    (last_was_whole_ ? mid_line_ : too_few_).note(early->time, early->clocks, needed_);
    if (last_was_whole_) return;
  }
  // A line that no row shows needs no data.
  if (clocks_ < needed_ && !row_shown.value_or(clocks_ > 0)) return;
  if (clocks_ > capacity_) {
    too_many_.note(time, clocks_, capacity_);
  } else if (clocks_ < needed_ && last_was_whole_) {
    early_ = {time, clocks_};
  } else if (clocks_ < needed_) {
    too_few_.note(time, clocks_, needed_);
  }
  last_was_whole_ = clocks_ >= needed_;
}

void LineRules::end_started_line(Picoseconds time) {
  if (clocks_ < needed_) {
    const EarlyLatch end = early_.value_or(EarlyLatch{time, clocks_});
    too_few_.note(end.time, end.clocks, needed_);
    return;
  }
  for (std::size_t phase = 1; phase < protocol_.clocks.size(); ++phase) {
    if (phase_clocks_[phase] < needed_) phase_too_few_[phase].note(time, phase_clocks_[phase], needed_);
  }
}

void LineRules::follow_started(Instant& now) {
  if (now.has(protocol_.clock)) {
    if (now.was_high(protocol_.line_start)) {
      // A start pulse that spans several clocks starts one line.
      const bool same_pulse = begun_ && clocks_ == 1 - start_delay_;
      if (begun_ && !same_pulse) end_started_line(now.time);
      phase_clocks_ = {};
      if (!same_pulse) ++lines_;
      begun_ = true;
      clocks_ = 1 - start_delay_;
      early_.reset();
    } else if (begun_ && ++clocks_ == needed_ && early_) {
      mid_line_.note(early_->time, early_->clocks, needed_);
      early_.reset();
    }
    mark_taken(now, 0);
  }
  for (std::size_t phase = 1; phase < protocol_.clocks.size(); ++phase) {
    if (!now.has({protocol_.clocks[phase], Edge::rise})) continue;
    ++phase_clocks_[phase];
    mark_taken(now, static_cast<int>(phase));
  }
  if (now.has(protocol_.latch) && clocks_ > 0 && clocks_ < needed_ && !early_) early_ = {now.time, clocks_};
}

void LineRules::report(Report& report) const {
  Tally too_few = too_few_;
  if (early_) too_few.note(early_->time, early_->clocks, needed_);
  report.add(too_few, "clocks-per-line", protocol_.clock.pin, "clocks", "a line has too few clocks");
  for (std::size_t phase = 1; phase < protocol_.clocks.size(); ++phase)
    report.add(phase_too_few_[phase], "clocks-per-line", protocol_.clocks[phase], "clocks",
               "a line has too few clocks");
  report.add(too_many_, "clocks-per-line", protocol_.clock.pin, "clocks",
             "a line has more clocks than the drivers take");
  report.add(mid_line_, "latch-mid-line", protocol_.latch.pin, "clocks",
             "the latch comes before the line is complete");
}

}  // namespace panelscope::check
