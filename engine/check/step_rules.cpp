#include "engine/check/step_rules.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace panelscope::check {

StepRules::StepRules(const Panel& panel, const Probe& probe)
    : protocol_(protocol_of(panel)),
      plain_{protocol_.has_line_start() ? panel.scanned_rows() - 1 : 0, panel.scanned_rows() - 1, 1},
      doubt_(2 * probe.sample_period) {}

void StepRules::follow(const Instant& now, bool line_starts, bool among_rows) {
  const bool latches = now.has(protocol_.latch);
  const bool row_clock = now.has(protocol_.row_clock);
  if (!latches && !line_starts && !row_clock) return;
  if (among_rows) {
    counts_[kLines] += line_starts ? 1 : 0;
    counts_[kLatches] += latches ? 1 : 0;
  }
  if (protocol_.latch_shifts_rows()) return;
  if (latches || line_starts) last_pulse_ = now.time;
  if (row_clock) last_row_clock_ = now.time;
  if (last_pulse_ && last_row_clock_ && std::chrono::abs(*last_pulse_ - *last_row_clock_) < doubt_)
    uncertain_ = true;
}

void StepRules::end_frame(Picoseconds start) {
  constexpr std::size_t kMostKinds = 64;
  if (!first_frame_) first_frame_ = start;
  if (kinds_.size() == kMostKinds && !kinds_.contains(counts_)) return;
  ++kinds_.try_emplace(counts_, Frames{0, start}).first->second.count;
}

void StepRules::report(Report& report) const {
  if (kinds_.empty()) return;
  const auto rank = [&](const auto& kind) { return std::pair(kind.second.count, kind.first == plain_); };
  const auto& [usual, usual_frames] = *std::ranges::max_element(kinds_, {}, rank);
  if (usual[kLines] > plain_[kLines]) {
    report.notes.push_back(
        fmt::format("{} lines of a frame get no {} of their own: are they meant to be dropped?",
                    usual[kLines] - plain_[kLines], pin_name(protocol_.row_clock.pin)));
  }
  for (const auto& [counts, frames] : kinds_) {
    if (counts == usual) continue;
    const bool lines = counts[kLines] != usual[kLines];
    const bool latches = counts[kLatches] != usual[kLatches];
    const Counted which = lines ? kLines : latches ? kLatches : kStartPulses;
    const Pin pin = lines && latches ? protocol_.row_clock.pin
                    : lines          ? protocol_.line_start
                    : latches        ? protocol_.latch.pin
                                     : protocol_.frame_start;
    // Another rule has named the cause already.
    if (std::ranges::count(report.violations, pin_name(pin), &Violation::pin) > 0) continue;
    const char* excuse = uncertain_ && which != kStartPulses ? "pulses lie within a sample of the row clock"
                         : frames.count == 1 && frames.first == first_frame_
                             ? "it is the first, and may be starting up"
                         : protocol_.interlaced && 3 * frames.count > usual_frames.count
                             ? "it may be the other field of interlaced video"
                             : nullptr;
    if (excuse != nullptr) {
      report.skip("row-step", pin_name(pin),
                  fmt::format("the frame at {} is out of step with the others, but {}",
                              with_prefix(to_seconds(frames.first), "s"), excuse));
      continue;
    }
    report.add(
        {frames.count, frames.first, static_cast<double>(counts[which]), static_cast<double>(usual[which])},
        "row-step", pin, which == kLines ? "lines" : "pulses",
        "a frame has a pulse more or less among its rows than the other frames");
  }
}

}  // namespace panelscope::check
