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
  follow_runs(start, rows);
  if (now_.frames == 0) now_.start = start;
  if (now_.frames < kLongestCycle) now_.first_frames.push_back(rows);
  for (std::size_t cycle = 1; cycle <= kLongestCycle; ++cycle)
    now_.cycle_broken[cycle] = now_.cycle_broken[cycle] || rows != now_.first_frames[now_.frames % cycle];

  if (now_.frames % kBlockFrames == 0) now_.block_start = start;
  add_to(now_.block_sums, rows);
  if (++now_.frames % kBlockFrames != 0) return;
  const double percent = worst_percent(now_.block_sums, kBlockFrames);
  if (percent > kBlockLimitPercent) now_.lopsided_blocks.note(now_.block_start, percent, kBlockLimitPercent);
  std::ranges::fill(now_.block_sums, 0);
}

void PolarityRules::follow_runs(Picoseconds start, const std::vector<int>& rows) {
  for (const int sign : rows) {
    if (sign != now_.sign) {
      if (now_.run_is_whole) now_.shortest_run = std::min(now_.shortest_run.value_or(now_.run), now_.run);
      now_.run_is_whole = now_.sign != 0;
      now_.sign = sign;
      now_.run = 0;
      now_.run_start = start;
    }
    if (++now_.run <= now_.longest_run) continue;
    now_.longest_run = now_.run;
    now_.longest_run_start = now_.run_start;
  }
}

void PolarityRules::judge_runs() {
  const std::size_t frames = now_.longest_run / rows_;
  // With a single change there is no telling a slow alternation from one that has stopped.
  stuck_judged_ |= now_.frames >= kRepeats && (frames < kRepeats || now_.shortest_run || !now_.run_is_whole);
  if (frames < kRepeats || !now_.shortest_run || now_.longest_run <= 2 * *now_.shortest_run) return;
  found_.add({static_cast<std::int64_t>(frames), now_.longest_run_start, 100, 0}, "polarity-stuck", pin_, "%",
             fmt::format("the polarity stops alternating for {} frames, which leaves DC", frames));
}

void PolarityRules::judge_balance() {
  std::size_t cycle = 1;
  while (cycle <= kLongestCycle && now_.cycle_broken[cycle]) ++cycle;
  if (cycle > kLongestCycle || now_.frames < cycle) {
    found_.add(now_.lopsided_blocks, "dc-balance", pin_, "%",
               "a row has one polarity far more often, which leaves DC");
    balance_judged_ |= now_.frames >= kBlockFrames;
    return;
  }

  std::vector<int> sums(rows_);
  for (std::size_t frame = 0; frame < cycle; ++frame) add_to(sums, now_.first_frames[frame]);
  const Tally all_frames{static_cast<std::int64_t>(now_.frames), now_.start, worst_percent(sums, cycle), 0};
  if (all_frames.measured != 0 && now_.frames < kRepeats * cycle) return;
  balance_judged_ = true;
  if (all_frames.measured == 0) return;
  if (cycle == 1 && std::ranges::min(sums) == std::ranges::max(sums)) {
    found_.add(all_frames, "polarity-stuck", pin_, "%", "the polarity never alternates, which leaves DC");
  } else {
    const auto rows = std::ranges::count_if(sums, [](int sum) { return sum != 0; });
    found_.add(all_frames, "dc-balance", pin_, "%",
               cycle == 1 ? "every row has the same polarity in every frame, which leaves DC"
                          : fmt::format("{} rows do not balance over the cycle of {} frames, which leaves DC",
                                        rows, cycle));
  }
}

void PolarityRules::pause() {
  if (now_.frames == 0) return;
  judge_runs();
  judge_balance();
  most_frames_ = std::max(most_frames_, now_.frames);
  now_ = Stretch(rows_);
}

void PolarityRules::report(Report& report) const {
  report.violations.insert(report.violations.end(), found_.violations.begin(), found_.violations.end());
  const std::string too_short =
      fmt::format("too few whole frames in a row with the drive on ({}) to tell", most_frames_);
  if (!stuck_judged_) report.skip("polarity-stuck", pin_name(pin_), too_short);
  if (!balance_judged_) report.skip("dc-balance", pin_name(pin_), too_short);
}

}  // namespace panelscope::check
