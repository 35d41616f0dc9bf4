#include "engine/check/checker.hpp"

#include <algorithm>

#include "engine/panel/limits.hpp"

namespace panelscope::check {
namespace {

/// Video counts as steady within the deviation of the outputs, so that noise is not a change.
constexpr int kVideoNoiseMv = 20;

constexpr bool is_video(Pin pin) { return pin >= Pin::VA && pin <= Pin::VC; }

}  // namespace

Checker::Checker(const Panel& panel, const Probe& probe)
    : probe_(probe),
      // With parallel RGB it is the panel's own controller that clocks the chips.
      conditions_(probe.parallel_rgb() ? check_panel(panel) : check_conditions(panel)),
      ac_(panel, probe),
      lines_(panel),
      frames_(panel, probe),
      power_(panel, probe),
      rgb_(panel, probe) {
  for (std::size_t index = 0; index < kPinNames.names.size(); ++index) {
    const auto pin = static_cast<Pin>(index);
    if (probe.has(pin) || probe.tied.has(pin)) watched_.push_back(pin);
  }
}

Instant Checker::next_instant(Picoseconds time, const PinLevels& levels) {
  Instant now{time, high_, 0};
  PinMask changed = 0;
  for (const Pin pin : watched_) {
    // Without branches: data is as good as random.
    const bool moved = std::abs(levels[pin] - levels_[pin]) > (is_video(pin) ? kVideoNoiseMv : 0);
    levels_[pin] = moved ? levels[pin] : levels_[pin];
    changed |= mask_of(pin) * PinMask{moved};
    now.after |= mask_of(pin) * PinMask{levels.high(pin)};
  }
  if (!time_) {
    now.before = now.after;
    changed = 0;
  }
  now[Edge::change] = changed;
  now[Edge::rise] = now.after & ~now.before;
  now[Edge::fall] = now.before & ~now.after;
  high_ = now.after;
  time_ = time;
  return now;
}

void Checker::set_pins(Picoseconds time, const PinLevels& levels) {
  Instant now = next_instant(time, levels);
  if (probe_.parallel_rgb()) {
    rgb_.follow(now);
    return;
  }
  power_.follow(now);
  frames_.follow_drive(now);
  if (now.has({Pin::VDD, Edge::fall})) {
    ac_.restart();
    lines_.restart();
    frames_.restart();
  }
  // Chips without a supply take nothing, and levels that come up with it are not edges.
  if (probe_.has(Pin::VDD) && !(now.was_high(Pin::VDD) && now.is_high(Pin::VDD))) return;
  lines_.follow(now, frames_.row_shown(now));
  frames_.follow(now, lines_.lines());
  ac_.follow(now);
}

Report Checker::report(std::optional<Picoseconds> end) const {
  Report report{.frames = 0, .violations = conditions_, .not_judged = {}};
  if (probe_.parallel_rgb()) {
    rgb_.report(report);
  } else {
    ac_.report(report);
    lines_.report(report);
    frames_.report(report, end.value_or(time_.value_or(Picoseconds{})));
    power_.report(report);
  }
  std::ranges::stable_sort(report.violations, {}, &Violation::first_time_s);
  std::erase_if(report.not_judged, [&](const Unjudged& open) {
    return std::ranges::any_of(report.violations,
                               [&](const Violation& v) { return v.rule == open.rule && v.pin == open.pin; });
  });
  return report;
}

}  // namespace panelscope::check
