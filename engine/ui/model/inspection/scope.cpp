#include "engine/ui/model/inspection/scope.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "chips/bias.hpp"
#include "engine/base/color.hpp"
#include "engine/replay/polarity.hpp"

namespace panelscope::ui {
namespace {

constexpr int kSlices = 64;
/// Bounds the wait after a click. A slower crystal comes to rest on the screen.
constexpr int kMostPrimingFrames = 40;
/// The gate line has fallen after so many of its time constants.
constexpr double kFallTaus = 6;

void measure_write(ScopeFrame::Write& write, double gate_tau_us) {
  const auto sample_at = [&](double time_us) {
    const auto later =
        std::ranges::upper_bound(write.samples, time_us * 1e-6, {}, &Reference::Sample::time_s);
    return later == write.samples.begin() ? *later : *std::prev(later);
  };
  if (write.samples.empty()) return;
  const Reference::Sample closing = sample_at(write.pulse_us);
  write.shortfall_v = closing.column_v - volts_on(Channel::pixel, closing);
  write.kickback_v = sample_at(write.pulse_us + kFallTaus * gate_tau_us).crystal_v - closing.crystal_v;
}

/// The reference takes long steps once the gate is off. The column's path within them is an exponential.
std::vector<Reference::Sample> with_column_curves(const std::vector<Reference::Sample>& samples,
                                                  double tau_s) {
  constexpr int kParts = 8;
  std::vector<Reference::Sample> filled;
  for (const Reference::Sample& to : samples) {
    const Reference::Sample from = filled.empty() ? to : filled.back();
    const double taus = (to.time_s - from.time_s) / tau_s;
    for (int part = 1; taus > 0.5 && part < kParts; ++part) {
      const double share = 1.0 * part / kParts;
      Reference::Sample& between = filled.emplace_back(to);
      between.time_s = std::lerp(from.time_s, to.time_s, share);
      between.column_v = to.vcom_v + std::lerp(from.column_v - from.vcom_v, to.column_v - to.vcom_v,
                                               std::expm1(-share * taus) / std::expm1(-taus));
    }
    filled.push_back(to);
  }
  return filled;
}

ScopeFrame::Slice slice_from(const Reference::Sample& sample) {
  ScopeFrame::Slice slice;
  for (std::size_t i = 0; i < kChannels; ++i)
    slice.volts[i].min = slice.volts[i].max = volts_on(static_cast<Channel>(i), sample);
  return slice;
}

void widen(ScopeFrame::Slice& slice, const Reference::Sample& sample) {
  for (std::size_t i = 0; i < kChannels; ++i) {
    const Volts volts = volts_on(static_cast<Channel>(i), sample);
    slice.volts[i] = {std::min(slice.volts[i].min, volts), std::max(slice.volts[i].max, volts)};
  }
}

}  // namespace

Volts volts_on(Channel channel, const Reference::Sample& sample) {
  switch (channel) {
    case Channel::row: return sample.row_v;
    case Channel::column: return sample.column_v;
    case Channel::vcom: return sample.vcom_v;
    case Channel::pixel: return sample.vcom_v + sample.crystal_v;
    case Channel::crystal: break;
  }
  return sample.crystal_v;
}

const RowPulse* writing_pulse(const DriveFrame& frame, int row) {
  const auto found = std::ranges::find(frame.pulses.rbegin(), frame.pulses.rend(), row, &RowPulse::row);
  return found == frame.pulses.rend() ? nullptr : &*found;
}

DriverOutput driver_output(const GlassModel& model, const DriveFrame& frame, std::size_t line, Subpixel at) {
  const Panel& panel = model.panel;
  const LinePeriod& period = frame.lines[line];
  const int sample = frame.sample(line, at.row / panel.scanned_rows() * padded_dots(panel.dots()) + at.dot);
  if (model.tft) {
    return {sample, model.outputs.positive(period, at.dot),
            model.outputs.column_v(frame, line, at.dot) + frame.voltages->vcom(period.polarity)};
  }
  // FR low puts the selected row at V0, above its columns.
  const chips::BiasLevel level = chips::segment_level(sample != 0, {period.polarity, period.enabled});
  return {sample != 0 ? 1 : 0, !period.polarity, frame.voltages->bias.volts(level)};
}

Scope::Scope(const std::shared_ptr<const GlassModel>& model, Subpixel at, const DriveFrame& frame)
    : at_(at), holds_charge_(model->tft.has_value()), reference_(model, {at}) {
  const DriveFrame other = frame.reversed ? mirrored(model->panel, frame) : frame;
  const int frames = std::min(model->settle_frames(), kMostPrimingFrames) + static_cast<int>(kFrames) + 1;
  for (int before = frames; before >= 0; --before) add(model, before % 2 == 1 ? other : frame);
}

void Scope::add(const std::shared_ptr<const GlassModel>& model, const DriveFrame& frame) {
  const Panel& panel = model->panel;
  const double start_s = last_.time_s;
  const double duration_s = to_seconds(frame.duration);
  const RowPulse* pulse = writing_pulse(frame, at_.row);
  ScopeFrame made;
  made.duration_ms = duration_s * 1e3;
  Range close_up_s;
  if (pulse != nullptr) {
    made.write = {{},
                  to_microseconds(pulse->off - pulse->on),
                  driver_output(*model, frame, frame.written_line(*pulse), at_)};
    const double length_s = made.write->pulse_us * 1e-6;
    close_up_s = holds_charge_ ? Range{-0.4 * length_s, 1.8 * length_s} : Range{-4 * length_s, 5 * length_s};
  }
  const auto shine = [&, filter = model->panel.color_of(at_.dot, at_.row)](double state) {
    return luminance(model->light->light(filter, state));
  };
  const double white = shine(model->cell->static_state(panel.optics.white_v));

  ScopeFrame::Slice slice = slice_from(last_);
  const auto end_slices_up_to = [&](double count) {
    while (std::ssize(made.slices) + 1 <= count) {
      slice.crystal_v = last_.crystal_v;
      slice.light = shine(last_.state) / white;
      made.slices.push_back(std::exchange(slice, slice_from(last_)));
    }
  };
  double squares = 0;
  reference_.set_model(model);
  reference_.advance(frame, [&](std::size_t, Reference::Sample sample) {
    const double step_s = sample.time_s - last_.time_s;
    const Volts from = last_.crystal_v;
    const Volts to = sample.crystal_v;
    squares += step_s * (from * from + from * to + to * to) / 3;
    made.sign_s[to > 0 ? 1 : 0] += step_s;
    made.sign_vs[to > 0 ? 1 : 0] += step_s * to;
    made.mean_vcom_v += step_s / duration_s * sample.vcom_v;
    end_slices_up_to(std::min((sample.time_s - start_s) / duration_s * kSlices, kSlices - 1.0));
    widen(slice, sample);
    last_ = sample;
    if (pulse == nullptr) return;
    sample.time_s -= start_s + to_seconds(pulse->on);
    if (close_up_s.contains(sample.time_s)) made.write->samples.push_back(sample);
  });
  end_slices_up_to(kSlices);
  made.rms_v = std::sqrt(squares / duration_s);
  if (made.write && holds_charge_) {
    measure_write(*made.write, model->row_tau_us(at_.dot));
    made.write->samples = with_column_curves(made.write->samples, 1e-6 * model->column_tau_us(at_.row));
  }

  if (frames_.size() > kFrames) frames_.erase(frames_.begin());
  frames_.push_back(std::move(made));
}

std::span<const ScopeFrame> Scope::sweep() const {
  const auto positive = [&](std::size_t index) {
    return frames_[index].write && frames_[index].write->output.positive;
  };
  return std::span(frames_).subspan(positive(0) && !positive(1) ? 0 : 1, kFrames);
}

const ScopeFrame& Scope::with_write(bool positive) const {
  for (const ScopeFrame& frame : sweep()) {
    if (frame.write && frame.write->output.positive == positive) return frame;
  }
  return sweep().front();
}

ScopeReading Scope::reading() const {
  ScopeReading reading{.light = {std::numeric_limits<double>::max(), 0}};
  std::array<double, 2> seconds{};
  std::array<double, 2> volt_seconds{};
  for (const ScopeFrame& frame : sweep()) {
    for (std::size_t sign = 0; sign < 2; ++sign) {
      seconds[sign] += frame.sign_s[sign];
      volt_seconds[sign] += frame.sign_vs[sign];
    }
    reading.vcom_v += frame.mean_vcom_v / kFrames;
    reading.rms_v += frame.rms_v * frame.rms_v / kFrames;
    for (const ScopeFrame::Slice& slice : frame.slices) {
      reading.light = {std::min(reading.light.min, slice.light), std::max(reading.light.max, slice.light)};
      reading.mean_light += slice.light / (kFrames * kSlices);
    }
  }
  reading.rms_v = std::sqrt(reading.rms_v);
  if (seconds[0] > 0) reading.negative_v = volt_seconds[0] / seconds[0];
  if (seconds[1] > 0) reading.positive_v = volt_seconds[1] / seconds[1];
  reading.dc_v = (volt_seconds[0] + volt_seconds[1]) / (seconds[0] + seconds[1]);
  return reading;
}

}  // namespace panelscope::ui
