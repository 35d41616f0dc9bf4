// The oscilloscope, from cause to effect: one write, several frames, and what the crystal makes of them.
#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/plot.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

/// All plots of several frames zoom together.
constexpr PlotStyle kOverFrames{.x_group = "frames"};

using Sweep = std::span<const ScopeFrame>;

constexpr std::array<ImU32, kChannels> kChannelInks{ink::kWarning, ink::kAccent, ink::kGood, ink::kText,
                                                    ink::kText};

Phrase named(const char* name, Channel channel) {
  return {name, kChannelInks[static_cast<std::size_t>(channel)]};
}

/// Calls `visit` with each slice and its stretch of time in milliseconds.
void for_each_slice(Sweep sweep, const auto& visit) {
  double time_ms = 0;
  for (const ScopeFrame& frame : sweep) {
    for (const ScopeFrame::Slice& slice : frame.slices) {
      const double start_ms = std::exchange(time_ms, time_ms + frame.duration_ms / frame.slices.size());
      visit(slice, Range{start_ms, time_ms});
    }
  }
}

Range sweep_ms(Sweep sweep) {
  Range all;
  for (const ScopeFrame& frame : sweep) all.max += frame.duration_ms;
  return all;
}

Range volts_span(Sweep sweep, std::initializer_list<Channel> channels) {
  Range span{HUGE_VAL, -HUGE_VAL};
  for_each_slice(sweep, [&](const ScopeFrame::Slice& slice, Range) {
    for (const Channel channel : channels) {
      const Range& volts = slice.volts[static_cast<std::size_t>(channel)];
      span = {std::min(span.min, volts.min), std::max(span.max, volts.max)};
    }
  });
  // Whole volts, so that the axis stands still.
  return padded({std::floor(span.min), std::ceil(span.max)}, 1);
}

/// What changes faster than a slice shows as a band.
void envelope(const Plot& plot, Sweep sweep, Channel channel, unsigned alpha = 255) {
  const auto index = static_cast<std::size_t>(channel);
  // Slices that look alike share a box, since each one costs the software device time.
  const Volts unseen_v = std::min(0.03, plot.y_step() / 2);
  Range run_ms;
  Range run_v = sweep.front().slices.front().volts[index];
  const auto end_run = [&] { plot.box(run_ms, run_v, faded(kChannelInks[index], alpha)); };
  for_each_slice(sweep, [&](const ScopeFrame::Slice& slice, Range time) {
    const Range& volts = slice.volts[index];
    if (std::abs(volts.min - run_v.min) > unseen_v || std::abs(volts.max - run_v.max) > unseen_v) {
      end_run();
      run_ms.min = time.min;
      run_v = volts;
    }
    run_ms.max = time.max;
  });
  end_run();
}

Plot close_up(Area area, const std::vector<Phrase>& key, const ScopeFrame::Write& write, Sweep sweep,
              std::initializer_list<Channel> channels, const std::string& unit) {
  Plot plot(area, key, {write.samples.front().time_s * 1e6, write.samples.back().time_s * 1e6},
            volts_span(sweep, channels), unit, {.x_group = "write"});
  for (const Channel channel : channels) {
    std::vector<Point> points;
    points.reserve(write.samples.size());
    for (const Reference::Sample& sample : write.samples)
      points.push_back({sample.time_s * 1e6, volts_on(channel, sample)});
    plot.line(points, kChannelInks[static_cast<std::size_t>(channel)]);
  }
  return plot;
}

/// A Vcom that swings with each line takes the pixel with it.
bool vcom_swings(Sweep sweep) {
  const Range volts = sweep.front().slices.back().volts[static_cast<std::size_t>(Channel::vcom)];
  return volts.max - volts.min > 2;
}

void tft_write(Area area, const ScopeFrame::Write& write, Sweep sweep) {
  using enum Channel;
  close_up(area.down(0, 0.3F), {{"One write, V:"}, named("gate", row)}, write, sweep, {row}, "")
      .explain("The gate line at this subpixel. The TFT conducts while it is high");
  const Plot plot = close_up(area.down(0.3F, 1),
                             {{"V:"}, named("pixel", pixel), named("column", column), named("Vcom", vcom)},
                             write, sweep, {column, vcom, pixel}, "us");
  // The kickback's label keeps clear of the traces: beside the charged pixel, or at the edge if Vcom swings
  // past it.
  const Volts held_v = write.output.volts - write.shortfall_v + write.kickback_v;
  const Point place = vcom_swings(sweep)
                          ? Point{0.6 * write.pulse_us, write.output.positive ? HUGE_VAL : -HUGE_VAL}
                          : Point{0.6 * write.pulse_us, write.output.positive ? held_v : write.output.volts};
  plot.note(place, {fmt::format("kickback {:+.2f} V", write.kickback_v), ink::kText}, !write.output.positive);
  plot.explain(
      "The pixel charges towards its column while the gate is high. As the gate falls it kicks the "
      "pixel down, and the pixel then holds that charge for a frame");
}

void tft_frames(Area area, Sweep sweep, const ScopeReading& reading) {
  using enum Channel;
  const Plot gate(area.down(0, 0.3F), {{"Four frames, V:"}, named("gate", row)}, sweep_ms(sweep),
                  volts_span(sweep, {row}), "", kOverFrames);
  envelope(gate, sweep, row);
  const Plot plot(area.down(0.3F, 1),
                  {{"V:"},
                   named("pixel", pixel),
                   {"its mean", ink::kError},
                   named("Vcom", vcom),
                   named("column", column)},
                  sweep_ms(sweep), volts_span(sweep, {column, vcom, pixel}), "ms", kOverFrames);
  const bool swings = vcom_swings(sweep);
  envelope(plot, sweep, column, 45);
  envelope(plot, sweep, vcom, swings ? 60 : 170);
  envelope(plot, sweep, pixel, swings ? 90 : 255);
  if (swings) plot.level(reading.vcom_v, ink::kGood);
  plot.level(reading.vcom_v + reading.dc_v, ink::kError);
  plot.explain(
      "What changes with every line shows as a band. The dashed red line is the mean of the pixel's "
      "two polarities: Vcom should lie on it");
}

/// Both polarities folded upwards and magnified, so that an error of Vcom shows as steps.
void tft_balance(Area area, Sweep sweep, const ScopeReading& reading) {
  const Volts plus = reading.positive_v != 0 ? reading.positive_v : -reading.negative_v;
  const Volts minus = reading.negative_v != 0 ? -reading.negative_v : plus;
  const Range span{std::min(plus, minus) - 0.15, std::max(plus, minus) + 0.15};
  const Plot plot(area, {{"Crystal, |V|:"}, {"positive", ink::kPositive}, {"negative", ink::kNegative}},
                  sweep_ms(sweep), padded({std::floor(span.min * 10) / 10, std::ceil(span.max * 10) / 10}, 0),
                  "", kOverFrames);
  plot.level((plus + minus) / 2, ink::kDim);
  for_each_slice(sweep, [&](const ScopeFrame::Slice& slice, Range time) {
    const Volts size = std::abs(slice.crystal_v);
    plot.shade(time, {0, size}, faded(polarity_ink(slice.crystal_v > 0), 60));
    plot.box(time, {size, size}, polarity_ink(slice.crystal_v > 0));
  });
  plot.explain(
      "The crystal answers to the size of its voltage, not the sign. If the two polarities are not "
      "level, Vcom is off, and the light below flickers");
}

void stn_write(Area area, const ScopeFrame::Write& write, Sweep sweep) {
  using enum Channel;
  close_up(area.down(0, 0.46F), {{"One selection, V:"}, named("row", row), named("column", column)}, write,
           sweep, {column, row}, "")
      .explain(
          "The row leaves its idle level for one line. The column carries the bits of every row in turn");
  close_up(area.down(0.46F, 1), {{"V:"}, named("row - column", crystal)}, write, sweep, {crystal}, "us")
      .explain("What the crystal gets: one large pulse, and a small voltage from every other line");
}

void stn_frames(Area area, Sweep sweep) {
  using enum Channel;
  const Plot lines(area.down(0, 0.46F), {{"Four frames, V:"}, named("row", row), named("column", column)},
                   sweep_ms(sweep), volts_span(sweep, {column, row}), "", kOverFrames);
  envelope(lines, sweep, column, 110);
  envelope(lines, sweep, row, 130);
  lines.explain("FR moves both between the top and the bottom of the bias ladder, which leaves no DC");
  envelope(Plot(area.down(0.46F, 1), {{"V:"}, named("row - column", crystal)}, sweep_ms(sweep),
                volts_span(sweep, {crystal}), "ms", kOverFrames),
           sweep, crystal, 190);
}

void stn_rms(Area area, Sweep sweep, const ScopeReading& reading) {
  const double middle = std::round(reading.rms_v * 10) / 10;
  const Plot plot(area, {{"Rms of each frame, V"}}, sweep_ms(sweep), {middle - 0.22, middle + 0.22}, "",
                  kOverFrames);
  plot.level(reading.rms_v, ink::kDim);
  for (double start_ms = 0; const ScopeFrame& frame : sweep) {
    const Range time{start_ms, start_ms + frame.duration_ms};
    plot.shade(time, {0, frame.rms_v}, faded(ink::kText, 40));
    plot.box(time, {frame.rms_v, frame.rms_v}, ink::kText);
    start_ms = time.max;
  }
  plot.explain(
      "The crystal is too slow for single lines and follows the rms. A set and a clear bit differ by "
      "a few percent, and a grey alternates between them");
}

void light_chart(Area area, Sweep sweep, const ScopeReading& reading) {
  // At least a tenth of the light itself, so that a ripple that no eye sees looks small.
  const Range span =
      padded({100 * reading.light.min, 100 * reading.light.max}, std::max(10 * reading.mean_light, 0.1));
  const Plot plot(area, {{"Light, % of white"}}, sweep_ms(sweep), span, "ms", kOverFrames);
  std::vector<Point> points;
  for_each_slice(sweep, [&](const ScopeFrame::Slice& slice, Range time) {
    points.push_back({time.max, 100 * slice.light});
  });
  plot.line(points, ink::kText);
  plot.explain(
      "The light through this subpixel. A wave that takes two frames is flicker at half the refresh rate");
}

}  // namespace

void scope_view(Inspection& inspection) {
  const std::optional<Scope>& scope = inspection.scope();
  if (!scope) return text(ink::kDim, kNoFrameYet);
  const Sweep sweep = scope->sweep();
  const ScopeReading reading = scope->reading();
  const bool stn = !scope->holds_charge();
  const Area all = Area::remaining();

  const auto& write = scope->with_write(!inspection.negative_write).write;
  if (write && write->samples.size() > 1) {
    (stn ? stn_write : tft_write)(all.across(0, 0.32F), *write, sweep);
  } else {
    text(ink::kError, "This row is never selected.");
  }
  const Area frames = all.across(0.325F, 0.68F);
  const Area effect = all.across(0.685F, 1);
  stn ? stn_frames(frames, sweep) : tft_frames(frames, sweep, reading);
  (stn ? stn_rms : tft_balance)(effect.down(0, 0.46F), sweep, reading);
  light_chart(effect.down(0.46F, 1), sweep, reading);
}

}  // namespace panelscope::ui
