#include "engine/replay/discovery/raster/raster_survey.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/base/text.hpp"

namespace panelscope {
namespace {

using enum Pin;

/// Several frames of the largest raster. It bounds the memory of the measurement.
constexpr std::size_t kMostSurveyedClocks = 12'000'000;

/// The level of a pin that a sync's pulse has, given the level in the trace.
bool at_pin(const Binding& binding, Pin pin, std::optional<bool> high) {
  return high && *high != binding.wire_of(pin)->inverted;
}

/// The clock to make for a binding that has none.
std::optional<MadeClock> made_clock_of(const Binding& binding, const RasterClues& clues) {
  if (binding.clocks_a_line == 0) return std::nullopt;
  return MadeClock{.mark = clues.hsync_high ? HSYNC : DE,
                   .mark_high = !clues.hsync_high || at_pin(binding, HSYNC, clues.hsync_high),
                   .first_line = clues.first_line,
                   .line_period_ps = clues.line_period_ps,
                   .per_line = binding.clocks_a_line,
                   .phase = clues.clock_phase};
}

class ClockTimes final : public PinSink {
 public:
  void set_pins(Picoseconds time, const PinLevels& levels) override {
    if (!std::exchange(high_, levels.high(PCLK)) && high_ && times.size() < kMostSurveyedClocks)
      times.push_back(time);
  }

  std::vector<Picoseconds> times;

 private:
  bool high_ = false;
};

class RasterMeter {
 public:
  RasterMeter(const Preview& preview, const Binding& binding, const RasterClues& clues)
      : preview_(preview), binding_(binding), clues_(clues), made_clock_(made_clock_of(binding, clues)) {
    gather_clocks();
    if (clues.hsync_high) signals_.hsync = active(binding.wire_of(HSYNC)->from, *clues.hsync_high);
    if (clues.vsync_high) gather_vsync();
    if (const Wire* de = binding.wire_of(DE); clues.de > DeShape::stuck)
      signals_.de = active(de->from, !de->inverted);
    for (const bool inverted : {false, true}) {
      Binding alike = binding;
      std::erase_if(alike.wires, [&](const Wire& wire) { return wire.inverted != inverted; });
      for (const NetBits& net : by_net(alike.bits_of(kPixelPins)))
        signals_.lit.push_back(edges_of(preview, net.net, net.mask, inverted, until_));
    }
    if (!signals_.de) gather_windows();
  }

  std::optional<RasterSurvey> run(const PlacementRequest& request) {
    const std::optional<SyncShape> syncs = measure_syncs(signals_);
    const bool in_bursts = clues_.de == DeShape::chopped || (signals_.de && binding_.gray_bits > 0) ||
                           (!signals_.de && clues_.clock_gated && (!syncs || syncs->sync_clocks <= 2));
    std::optional<ActiveShape> active = in_bursts ? measure_bursts(signals_) : std::nullopt;
    LineMarks marks = LineMarks::bursts;
    if (!active && signals_.de) {
      active = measure_de(signals_);
      marks = clues_.de == DeShape::gated ? LineMarks::gated_de : LineMarks::de;
    }
    if (!active && signals_.de && clues_.clock_gated) {
      active = measure_bursts(signals_);
      marks = LineMarks::bursts;
    }
    if (active && !active->regular && !clues_.named) return std::nullopt;
    if (!active && (signals_.de || !syncs || syncs->span_lines == 0)) return std::nullopt;

    if (!active && !clues_.named && syncs->lit.across.size() >= syncs->span_clocks() &&
        matching_mode({syncs->clocks, syncs->lines(), syncs->sync_clocks}) == nullptr)
      return std::nullopt;  // With no name, standard or blanking, nothing speaks for a picture.

    RasterSurvey survey{
        active ? place_active(*active, marks, request) : place_between_syncs(*syncs, hints(*syncs), request),
        {},
        made_clock_,
        bounce_};
    RasterLayout& layout = survey.placement.layout;
    layout.hsync_high = at_pin(binding_, HSYNC, clues_.hsync_high);
    layout.vsync_high = at_pin(binding_, VSYNC, clues_.vsync_high);
    layout.gray_bits = binding_.gray_bits;
    allow_for_samples(survey.placement);
    survey.mode = mode_of(layout, syncs, active);
    return survey;
  }

 private:
  [[nodiscard]] Edges active(NetBit bit, bool high) const {
    return edges_of(preview_, bit.net, 1U << bit.bit, !high, until_);
  }

  void allow_for_samples(Placement& placement) const {
    constexpr double kSureShare = 0.3;
    const trace::Header& header = preview_.header();
    if (!made_clock_ || !header.sample_period || header.sampled_by_design) return;
    const double share =
        ratio(*header.sample_period, Picoseconds{1}) * made_clock_->per_line / made_clock_->line_period_ps;
    if (share <= kSureShare) return;
    placement.layout.slack_clocks = static_cast<int>(std::ceil(share));
    placement.notes.push_back(fmt::format(
        "there are only {:.2g} samples a pixel and no clock, so edges in the picture may be off by {}",
        1 / share, counted(placement.layout.slack_clocks, "pixel")));
  }

  void gather_clocks() {
    if (!made_clock_) {
      const Wire& wire = *binding_.wire_of(PCLK);
      const Edges edges = edges_of(preview_, wire.from, {2 * kMostSurveyedClocks});
      signals_.clocks = edges.going(!wire.inverted);
      until_.time = edges.seen.to;
      return;
    }
    const Edges mark = edges_of(preview_, binding_.wire_of(made_clock_->mark)->from);
    ClockTimes sink;
    ClockMaker maker(*made_clock_);
    PinLevels levels;
    levels[made_clock_->mark] = mark.starts_high != binding_.wire_of(made_clock_->mark)->inverted ? 1 : 0;
    maker.set_pins(mark.seen.from, levels, sink);
    for (auto time = mark.times.begin(); time != mark.times.end() && sink.times.size() < kMostSurveyedClocks;
         ++time) {
      levels[made_clock_->mark] ^= 1;
      maker.set_pins(*time, levels, sink);
    }
    maker.run_to(mark.seen.to, sink);
    signals_.clocks = std::move(sink.times);
    if (signals_.clocks.size() == kMostSurveyedClocks) until_.time = signals_.clocks.back();
  }

  void gather_vsync() {
    const Edges raw = active(binding_.wire_of(VSYNC)->from, *clues_.vsync_high);
    const Picoseconds gap(std::llround(clues_.line_period_ps / 16));
    signals_.vsync = raw.debounced(gap);
    // One short pulse may be all that VSYNC has, but two in a row are a bounce, unless a reset makes them.
    for (std::size_t i = 2; i < raw.times.size(); ++i) {
      const Picoseconds longer =
          std::max(raw.times[i] - raw.times[i - 1], raw.times[i - 1] - raw.times[i - 2]);
      if (longer >= gap || raw.times[i] < raw.seen.from + 16 * gap) continue;
      if (!bounce_) bounce_ = {raw.times[i - 2], raw.times[i - 2]};
      bounce_->to = std::max(bounce_->to, bounce_->from + longer);
    }
  }

  void gather_windows() {
    constexpr std::size_t kMostWindows = 8;
    const auto add = [&](WindowHint hint, Edges edges) {
      for (Picoseconds& time : edges.times) time += clues_.pipeline_delay;
      edges.seen.to += clues_.pipeline_delay;
      signals_.windows.push_back(std::move(edges));
      hints_.push_back(std::move(hint));
    };
    for (const InnerWindow& window :
         std::span(clues_.windows).first(std::min(clues_.windows.size(), kMostWindows)))
      add({window.name, {}, window.named}, active(window.bit, window.active_high));
    if (!clues_.crossed) return;
    const auto& [across, down] = *clues_.crossed;
    add({across.name + " and " + down.name, {}, true},
        both_high(active(across.bit, across.active_high), active(down.bit, down.active_high)));
  }

  [[nodiscard]] std::vector<WindowHint> hints(const SyncShape& shape) const {
    std::vector<WindowHint> all = hints_;
    for (std::size_t i = 0; i < all.size(); ++i) all[i].box = shape.windows[i];
    std::ranges::stable_partition(all, &WindowHint::named);
    return all;
  }

  [[nodiscard]] MeasuredMode mode_of(const RasterLayout& layout, const std::optional<SyncShape>& syncs,
                                     const std::optional<ActiveShape>& active) const {
    constexpr std::size_t kSampledClocks = 2000;
    const bool bursts = layout.marks == LineMarks::bursts;
    const int lines = syncs && syncs->lines() > 0 && !bursts ? syncs->lines() : clues_.lines;
    MeasuredMode mode{
        .across = {active ? layout.span_clocks - (bursts ? layout.porch.clocks : 0) : layout.columns},
        .down = {active ? layout.span_lines : layout.rows, lines}};
    mode.line_hz = 1e12 / clues_.line_period_ps;
    if (!bursts) mode.across.total = active ? active->clocks : syncs->clocks;
    const auto first = std::span(signals_.clocks).first(std::min(signals_.clocks.size(), kSampledClocks));
    mode.pixel_clock_hz = mode.across.total > 0 && !clues_.clock_gated
                              ? mode.line_hz * mode.across.total
                              : 1 / to_seconds(median(steps_between(first)));
    if (!syncs || bursts) return mode;
    const std::optional<int> clocks_before = active ? syncs->de_clock : layout.porch.clocks;
    const std::optional<int> lines_before = active ? syncs->de_line : layout.porch.lines;
    if (clocks_before) mode.across.sync = {syncs->sync_clocks, *clocks_before, layout.hsync_high};
    if (lines_before && syncs->sync_lines > 0 && layout.vsync_parts_frames)
      mode.down.sync = {syncs->sync_lines, *lines_before, layout.vsync_high};
    return mode;
  }

  const Preview& preview_;
  const Binding& binding_;
  const RasterClues& clues_;
  std::optional<MadeClock> made_clock_;
  RasterSignals signals_;
  /// One for each of those windows.
  std::vector<WindowHint> hints_;
  Until until_;
  std::optional<Stretch> bounce_;
};

}  // namespace

std::optional<RasterSurvey> survey_raster(const Preview& preview, const Binding& binding,
                                          const RasterClues& clues, const PlacementRequest& request) {
  return RasterMeter(preview, binding, clues).run(request);
}

}  // namespace panelscope
