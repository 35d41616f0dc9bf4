#include "engine/check/polarity_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

namespace panelscope::check {
namespace {

/// Two equal frames may be half of a longer cycle; a cycle seen this often is taken to go on.
constexpr std::size_t kRepeats = 3;
/// A polarity counter that runs free of the frame keeps a row on one side for as many frames as it
/// has lines, so a waveform with no cycle is judged only over long blocks, and leniently.
constexpr std::size_t kBlockFrames = 64;
constexpr double kBlockLimitPercent = 50;

void add_to(std::vector<int>& sums, const std::vector<int>& rows) {
  std::ranges::transform(sums, rows, sums.begin(), std::plus{});
}

double worst_percent(const std::vector<int>& sums, std::size_t frames) {
  const auto [least, most] = std::ranges::minmax(sums);
  return 100.0 * std::max(-least, most) / static_cast<double>(frames);
}

}  // namespace

void PolarityRules::add_frame(Picoseconds start, const std::vector<int>& rows) {
  if (frames_ == 0) first_start_ = start;
  if (frames_ < kLongestCycle) first_frames_.push_back(rows);
  for (std::size_t cycle = 1; cycle <= kLongestCycle; ++cycle)
    cycle_broken_[cycle] = cycle_broken_[cycle] || rows != first_frames_[frames_ % cycle];

  if (frames_ % kBlockFrames == 0) block_start_ = start;
  add_to(block_sums_, rows);
  if (++frames_ % kBlockFrames != 0) return;
  const double percent = worst_percent(block_sums_, kBlockFrames);
  if (percent > kBlockLimitPercent) lopsided_blocks_.note(block_start_, percent, kBlockLimitPercent);
  std::ranges::fill(block_sums_, 0);
}

void PolarityRules::report(Report& report, Pin pin) const {
  const auto too_short = [&](std::string_view rule) {
    report.skip(rule, kPinNames[pin],
                fmt::format("too few whole frames with the drive on ({}) to tell", frames_));
  };
  if (frames_ < kRepeats) too_short("polarity-stuck");
  std::size_t cycle = 1;
  while (cycle <= kLongestCycle && cycle_broken_[cycle]) ++cycle;
  if (cycle > kLongestCycle || frames_ < cycle) {
    report.add(lopsided_blocks_, "dc-balance", pin, "%",
               "a row has one polarity far more often, which leaves DC");
    if (frames_ < kBlockFrames) too_short("dc-balance");
    return;
  }

  std::vector<int> sums(block_sums_.size());
  for (std::size_t frame = 0; frame < cycle; ++frame) add_to(sums, first_frames_[frame]);
  const Tally whole_trace{static_cast<std::int64_t>(frames_), first_start_, worst_percent(sums, cycle), 0};
  if (whole_trace.measured == 0) return;
  if (frames_ < kRepeats * cycle) {
    too_short("dc-balance");
  } else if (cycle == 1 && std::ranges::min(sums) == std::ranges::max(sums)) {
    report.add(whole_trace, "polarity-stuck", pin, "%", "the polarity never alternates, which leaves DC");
  } else {
    const auto rows = std::ranges::count_if(sums, [](int sum) { return sum != 0; });
    report.add(whole_trace, "dc-balance", pin, "%",
               cycle == 1 ? "every row has the same polarity in every frame, which leaves DC"
                          : fmt::format("{} rows do not balance over the cycle of {} frames, which leaves DC",
                                        rows, cycle));
  }
}

}  // namespace panelscope::check
