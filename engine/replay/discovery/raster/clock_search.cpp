#include "engine/replay/discovery/raster/clock_search.hpp"

#include <cmath>
#include <set>

#include "engine/replay/discovery/raster/best.hpp"
#include "engine/replay/rgb/video_modes.hpp"

namespace panelscope {
namespace {

constexpr int kFewestClocks = 4;
constexpr int kMostClocks = 4400;
/// Changes of a net that are looked at.
constexpr std::size_t kSampledChanges = 1500;
constexpr int kPhaseBins = 40;

// Weights in a clock's score.
constexpr double kForUsersGlass = 10;
/// It outweighs a usual size on a coarser grid, since many designs show each pixel twice.
constexpr double kForStandard = 9;
constexpr double kForUsualSize = 6;
constexpr double kForPixelClockName = 3;
constexpr double kForGrid = 3;
constexpr double kForCoarsestGrid = 2.5;
constexpr double kForSignal = 2;

std::array<int, kPhaseBins> phases_of(std::span<const double> places, double per_line) {
  std::array<int, kPhaseBins> bins{};
  for (const double place : places) ++bins[std::llround(place * per_line * kPhaseBins) % kPhaseBins];
  return bins;
}

double naming_of(const Lane& lane) {
  return (lane.is_named(&NameHints::pixel_clock) ? kForPixelClockName : 0) +
         (lane.is_named(&NameHints::clock) ? 1 : 0) + lane.outward / 8;
}

}  // namespace

ClockSearch::ClockSearch(const Preview& preview, const SyncSearch& search, const Syncs& syncs)
    : preview_(preview), syncs_(syncs), mapped_(search.mapped(Pin::PCLK)) {
  const auto share_of = [&](Marker marker) {
    std::vector<Picoseconds> widths;
    for (const Stretch& pulse : marker.lane->edges(preview, {400}).pulses(marker.active_high))
      widths.push_back(pulse.length());
    return ratio(median(widths), syncs.line_period);
  };
  const Marker mark = syncs.line_mark();
  line_starts_ = mark.lane->edges(preview).debounced(syncs.line_period / 512).going(mark.active_high);
  lines_ = syncs.lines > 0 ? syncs.lines : static_cast<int>(line_starts_.size());
  if (syncs.hsync) sync_share_ = share_of(syncs.hsync);
  if (!syncs.windows.empty() && (!syncs.hsync || syncs.windows[0].lane->is_named(&NameHints::visible)))
    window_share_ = share_of(syncs.windows[0]);

  // Enough lines to get past a vertical blanking.
  constexpr std::size_t kLines = 64;
  const auto lines = std::span(line_starts_).subspan(1, std::min(kLines, line_starts_.size() - 1));
  for (const Lane& lane : search.lanes()) {
    const bool single =
        (!lane.names.empty() || lane.bundle == mark.lane->bundle) && lane.gate == Picoseconds{};
    if (mapped_ != nullptr
            ? &lane == mapped_
            : single && preview.track(lane.bit.net).moves() >= kFewestClocks * std::ssize(line_starts_))
      add_if_steady(lane, lines);
  }
  std::ranges::stable_sort(clocks_, std::greater(), &LineClock::per_line);
}

void ClockSearch::add_if_steady(const Lane& lane, std::span<const Picoseconds> lines) {
  const std::vector<Picoseconds> rises = edges_of(preview_, lane.bit, {.time = lines.back()}).going(true);
  const auto rises_before = [&](Picoseconds time) {
    return std::ranges::lower_bound(rises, time) - rises.begin();
  };
  std::vector<std::int64_t> counts;
  std::span<const Picoseconds> one_line;
  for (std::size_t line = 1; line < lines.size(); ++line) {
    const std::int64_t first = rises_before(lines[line - 1]);
    const std::int64_t count = rises_before(lines[line]) - first;
    if (count == 0 || lines[line] - lines[line - 1] > syncs_.line_period * 3 / 2) continue;
    counts.push_back(count);
    one_line = std::span(rises).subspan(first, count);
  }
  const std::int64_t usual = median(counts);
  // In a capture, an edge of the clock may fall on either side of the line's start.
  const int slack = preview_.header().sampled ? 1 : 0;
  const auto steady =
      std::ranges::count_if(counts, [&](std::int64_t count) { return std::abs(count - usual) <= slack; });
  // A pin of that name with uneven lines is a fault to be reported, and no reason to take another.
  const bool is_pin = &lane == mapped_ || (lane.is_named(&NameHints::pixel_clock) &&
                                           lane.bundle->scope == syncs_.line_mark().lane->bundle->scope);
  if (usual < kFewestClocks || (!is_pin && steady * 10 < std::ssize(counts) * 8)) return;
  const std::vector<Picoseconds> periods = steps_between(one_line);
  if (periods.empty()) return;
  const Picoseconds period = median(periods);
  const Picoseconds idle =
      std::max(std::ranges::max(periods), syncs_.line_period - (one_line.back() - one_line.front()));
  const bool gated = idle > period * 5 / 2;
  // Stripes of one pixel look like a gated clock too.
  if (gated && &lane != mapped_ && !lane.is_named(&NameHints::clock) &&
      !lane.is_named(&NameHints::pixel_clock) && lane.bundle->scope != syncs_.line_mark().lane->bundle->scope)
    return;
  clocks_.push_back({&lane, static_cast<int>(usual), gated});
}

ClockSearch::Places ClockSearch::places_of(std::span<const NetBit> data) const {
  std::vector<NetBits> nets = by_net(data);
  const NetBit mark = syncs_.line_mark().lane->bit;
  nets.push_back({mark.net, 1U << mark.bit});
  Places places;
  for (const NetBits& bits : nets) {
    std::vector<double>& own = places.emplace_back();
    for (const Picoseconds time : change_times(preview_, bits, line_starts_[1], kSampledChanges)) {
      const auto next = std::ranges::upper_bound(line_starts_, time);
      if (time - next[-1] < syncs_.line_period) own.push_back(ratio(time - next[-1], syncs_.line_period));
    }
  }
  return places;
}

/// Whether each net changes at only one place in the period of such a clock.
bool ClockSearch::on_grid(const Places& places, double per_line) const {
  const trace::Header& header = preview_.header();
  const double sample =
      header.sampled_by_design ? 0 : ratio(header.sample_period.value_or(Picoseconds{}), syncs_.line_period);
  const int width = static_cast<int>(kPhaseBins * std::min(0.15 + 2 * sample * per_line, 1.0));
  return std::ranges::all_of(places, [&](const std::vector<double>& own) {
    const std::array<int, kPhaseBins> bins = phases_of(own, per_line);
    int most = 0;
    for (int first = 0; first < kPhaseBins; ++first) {
      int sum = 0;
      for (int bin = first; bin < first + width; ++bin) sum += bins[bin % kPhaseBins];
      most = std::max(most, sum);
    }
    return most * 100 >= std::ssize(own) * 97;
  });
}

/// Where no whole frame was seen, there must at least have been lines enough for its picture.
bool ClockSearch::is_standard(int per_line) const {
  const VideoMode* const mode = matching_mode({per_line, syncs_.lines});
  return mode != nullptr && lines_ * 10 >= mode->down.visible * 9;
}

std::vector<LineClock> ClockSearch::made_clocks(const Places& places) const {
  std::set<int> whole;
  for (const LineClock& clock : clocks_) {
    if (!clock.gated) whole.insert(clock.per_line);
  }
  const trace::Header& header = preview_.header();
  if (header.sampled_by_design && header.sample_period)
    whole.insert(static_cast<int>(std::lround(ratio(syncs_.line_period, *header.sample_period))));

  constexpr int kMostDivision = 32;
  std::vector<LineClock> made;
  for (const int fast : whole) {
    for (int division = 1; division <= kMostDivision; ++division) {
      if (fast % division == 0 && fast / division >= 4 * kFewestClocks)
        made.push_back({nullptr, fast / division});
    }
  }
  for (const VideoMode& mode : standard_modes()) {
    const int clocks = mode.across.total();
    // Pixels come no faster than the design's fastest clock.
    if (!whole.empty() && clocks > *whole.rbegin()) continue;
    const bool same_sync = std::abs(sync_share_ * clocks - mode.across.sync) < 3 || !syncs_.hsync;
    if (is_standard(clocks) && (whole.empty() || on_grid(places, clocks)) &&
        (same_sync || (whole.empty() && on_grid(places, clocks))))
      made.push_back({nullptr, clocks});
  }
  for (int coarsest = 4 * kFewestClocks; whole.empty() && coarsest <= kMostClocks; ++coarsest) {
    if (!on_grid(places, coarsest)) continue;
    for (int clocks = coarsest; clocks <= kMostClocks; clocks += coarsest)
      made.push_back({nullptr, clocks, false, true});
    break;
  }
  return made;
}

double ClockSearch::shape_score(int per_line, std::optional<int> columns) const {
  const double width = window_share_ * per_line;
  const bool usual_width = std::ranges::any_of(usual_sizes(), [&](GlassSize size) {
    return std::abs(width - size.columns) < 2.5 && size.rows <= lines_ &&
           (size.rows * 4 > lines_ * 3 || syncs_.lines == 0);
  });
  double score = is_standard(per_line) ? kForStandard : usual_width ? kForUsualSize : 0;
  if (columns && (window_share_ > 0 ? std::abs(width - *columns) < 2.5
                                    : per_line >= *columns && per_line < 1.7 * *columns))
    score += kForUsersGlass;
  // Most rasters are half as wide again as they are high.
  const double octaves = std::abs(std::log2(per_line / (1.5 * lines_)));
  return score - std::clamp(3 * (octaves - 0.6), 0.0, 5.0);
}

std::optional<LineClock> ClockSearch::pixel_clock(std::span<const NetBit> data,
                                                  std::optional<int> columns) const {
  if (mapped_ != nullptr) return clocks_.empty() ? std::nullopt : std::optional(clocks_.front());
  const Places places = places_of(data);
  std::vector<LineClock> candidates = clocks_;
  const auto gated_de =
      std::ranges::find_if(syncs_.windows, [](const Marker& de) { return de.lane->gate > Picoseconds{}; });
  if (gated_de == syncs_.windows.end()) {
    std::ranges::copy(made_clocks(places), std::back_inserter(candidates));
  } else {
    // Only the clock that gates it can take it.
    const double per_line = ratio(syncs_.line_period, gated_de->lane->gate);
    std::erase_if(candidates,
                  [&](const LineClock& clock) { return std::abs(clock.per_line / per_line - 1) > 0.2; });
  }
  Best<std::optional<LineClock>> best;
  for (const LineClock& clock : candidates) {
    if (clock.per_line > kMostClocks ||
        (clock.lane != nullptr && std::ranges::count(data, clock.lane->bit) > 0))
      continue;
    double score = shape_score(clock.per_line, columns) - (clock.guessed ? 0.5 : 0);
    if (clock.lane != nullptr) score += kForSignal + naming_of(*clock.lane);
    if (clock.gated) {
      // Its pixels lie on no grid of the whole line.
      const bool named =
          clock.lane->is_named(&NameHints::clock) || clock.lane->is_named(&NameHints::pixel_clock);
      score += named ? kForGrid + kForCoarsestGrid : 1;
    } else if (on_grid(places, clock.per_line)) {
      const bool coarsest = std::ranges::none_of(std::array{2, 3, 5}, [&](int division) {
        return clock.per_line % division == 0 && on_grid(places, 1.0 * clock.per_line / division);
      });
      score += kForGrid + (coarsest && !data.empty() ? kForCoarsestGrid : 0);
    }
    best.offer(score, clock);
  }
  std::optional<LineClock> chosen = best.value;
  if (chosen && !chosen->gated)
    chosen->three_words = !on_grid(places, chosen->per_line) && on_grid(places, 3 * chosen->per_line);
  return chosen;
}

std::optional<LineClock> ClockSearch::shift_clock(std::span<const NetBit> data) const {
  Best<std::optional<LineClock>> best;
  for (const LineClock& clock : clocks_) {
    const Lane& lane = *clock.lane;
    const bool beside_latch = lane.bundle->scope == syncs_.line_mark().lane->bundle->scope;
    if (&lane != mapped_ &&
        (std::ranges::count(data, lane.bit) > 0 || !beside_latch ||
         (!clock.gated && clock.per_line >= lines_ && !lane.is_named(&NameHints::pixel_clock))))
      continue;
    const double score =
        naming_of(lane) + (clock.gated ? kForPixelClockName : 0) + std::log2(clock.per_line) / 2;
    best.offer(score, clock);
  }
  return best.value;
}

double ClockSearch::quiet_phase(std::span<const NetBit> data, int per_line) const {
  std::array<bool, kPhaseBins> busy{};
  for (const std::vector<double>& own : places_of(data)) {
    const std::array<int, kPhaseBins> bins = phases_of(own, per_line);
    for (int bin = 0; bin < kPhaseBins; ++bin) busy[bin] |= bins[bin] * 100 > std::ssize(own);
  }
  // The line's own start makes the first bin busy. Of equal gaps the last is best, as data settles late.
  Extent best{kPhaseBins / 2, kPhaseBins / 2};
  for (int first = 1, end = 1; first < kPhaseBins; first = ++end) {
    while (end < kPhaseBins && !busy[end]) ++end;
    if (end > first && end - first >= best.size()) best = {first, end};
  }
  return (best.first + best.end - 1) / 2.0 / kPhaseBins;
}

bool falling_is_safer(const Preview& preview, const Edges& clock, std::span<const NetBit> data, bool gated) {
  if (clock.times.size() < 8) return false;
  std::vector<Picoseconds> changes;
  for (const NetBits& bits : by_net(data))
    std::ranges::copy(change_times(preview, bits, clock.times[4], kSampledChanges),
                      std::back_inserter(changes));
  if (changes.empty()) return false;

  /// How long the data stands still before an edge and after it, but for a few stray changes.
  struct Margins {
    Picoseconds before;
    Picoseconds after;
  };
  const auto margins = [&](bool rising) {
    const std::vector<Picoseconds> edges = clock.going(rising);
    std::vector<Picoseconds> before;
    std::vector<Picoseconds> after;
    for (const Picoseconds time : changes) {
      const auto next = std::ranges::upper_bound(edges, time);
      before.push_back(next == edges.end() ? clock.seen.length() : *next - time);
      after.push_back(time - next[-1]);
    }
    std::ranges::sort(before);
    std::ranges::sort(after);
    return Margins{before[before.size() / 50], after[after.size() / 50]};
  };
  const Margins rise = margins(true);
  const Margins fall = margins(false);
  if (gated) return rise.after < fall.after;
  return 3 * (rise.before + rise.after) < fall.before + fall.after;
}

}  // namespace panelscope
