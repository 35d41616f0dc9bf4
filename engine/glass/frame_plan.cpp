#include "engine/glass/frame_plan.hpp"

#include <algorithm>
#include <cmath>

#include "chips/bias.hpp"

namespace panelscope {
namespace {

/// A step of the columns is left out once less than 2 mV in 10 V of it can reach the pixel.
const double kForgottenAfterTaus = std::log(10 / 0.002);

/// A clear bit's level, a set bit's and the selected row's, against the other rows.
shader::Vec4 bias_record(const Panel& panel, const LinePeriod& line) {
  const chips::BiasLadder ladder{panel.bias.v0_v, panel.bias.ratio};
  const chips::BiasControl control{line.polarity, line.enabled};
  const auto against_rows = [&](chips::BiasLevel level) {
    return static_cast<float>(ladder.volts(level) - ladder.volts(chips::common_level(false, control)));
  };
  return {against_rows(chips::segment_level(false, control)),
          against_rows(chips::segment_level(true, control)), against_rows(chips::common_level(true, control)),
          0};
}

}  // namespace

void FramePlan::make(const GlassModel& model, const DriveFrame& frame) {
  line_count = static_cast<int>(frame.lines.size());
  band_count = (line_count + shader::kBandLines - 1) / shader::kBandLines;
  add_lines(model, frame);
  pulses.assign(model.panel.glass.rows, {});
  last_pulse_.resize(pulses.size());

  if (model.panel.passive()) {
    add_passive_pulses(frame);
  } else {
    add_active_pulses(model, frame);
  }
  regular = !model.panel.passive() && is_regular(model, frame);
}

bool FramePlan::is_regular(const GlassModel& model, const DriveFrame& frame) const {
  // Beyond this range of capacitance, this much of a column's step left when the TFT closes, or this much
  // more gate delay in the next triad, the short cuts of that pass would cost more than a millivolt or two.
  constexpr double kWidestRange = 1.7;
  constexpr double kMostLeft = 0.01;
  constexpr double kMostDelayUs = 0.02;
  constexpr Picoseconds kJitter{2000};
  if (model.row.line_rc_us > kMostDelayUs * model.triads()) return false;
  if (model.panel.glass.rows < shader::kRegularRows) return false;
  if (std::ssize(frame.pulses) != model.panel.glass.rows ||
      model.pixel_pf(1) > kWidestRange * model.pixel_pf(0))
    return false;
  const RowPulse& top = frame.pulses[0];
  const int top_line = pulses[top.row].last_line;
  if (std::exp(-to_microseconds(top.off - frame.drive_start(top_line)) / model.column.slowest_tau_us()) >
      kMostLeft)
    return false;
  for (int row = 0; row < model.panel.glass.rows; ++row) {
    const RowPulse& pulse = frame.pulses[row];
    const int line = top_line + row;
    if (pulse.row != row || pulses[row].first_line != line - 1 || pulses[row].last_line != line) return false;
    const Picoseconds later = frame.drive_start(line) - frame.drive_start(top_line);
    if (abs(pulse.on - top.on - later) > kJitter || abs(pulse.off - top.off - later) > kJitter) return false;
  }
  return true;
}

void FramePlan::add_lines(const GlassModel& model, const DriveFrame& frame) {
  const auto begin_of = [&](int line) {
    if (line >= line_count) return frame.duration;
    return line == 0 ? Picoseconds{0} : frame.drive_start(line);
  };
  lines.clear();
  for (int i = 0; i < line_count; ++i) {
    const LinePeriod& line = frame.lines[i];
    if (model.panel.passive()) {
      lines.push_back(bias_record(model.panel, line));
    } else {
      lines.push_back({static_cast<float>(to_microseconds(frame.drive_start(i))),
                       line.polarity ? 1.0F : -1.0F, static_cast<float>(model.outputs.vcom(line)), 0});
    }
    lines.back()[3] = to_microseconds(begin_of(i + 1) - begin_of(i));
  }
  for (int band = 0; band <= band_count; ++band) {
    lines.push_back({static_cast<float>(to_microseconds(begin_of(band * shader::kBandLines))), 0, 0, 0});
  }
}

void FramePlan::add_pulse(int row, shader::Pulse pulse) {
  if (pulses[row].first_line == shader::kNoLine) {
    pulses[row] = pulse;
    last_pulse_[row] = row;
    return;
  }
  pulses[row].written_line = pulse.written_line;
  pulses[last_pulse_[row]].next = pulses.size();
  last_pulse_[row] = pulses.size();
  pulses.push_back(pulse);
}

void FramePlan::add_active_pulses(const GlassModel& model, const DriveFrame& frame) {
  const Panel::Vcom& vcom = model.panel.vcom;
  const double column_tau = model.column.slowest_tau_us();
  const double pixel_tau = model.pixel_pf(1) / model.tft.on_conductance_us;
  const double gate_tail =
      model.row.slowest_tau_us() * std::log(model.tft.gate_swing_v() / model.tft.gate_below_v);
  const double vcom_head_start = -std::log(std::max(vcom.coupling, 1e-9));
  const auto still_matters = [&](double age, double width) {
    return std::min(age / column_tau + width / std::max(column_tau, pixel_tau),
                    age / vcom.recovery_us + width / std::max(vcom.recovery_us, pixel_tau) +
                        vcom_head_start) < kForgottenAfterTaus;
  };

  for (const RowPulse& row_pulse : frame.pulses) {
    const double on = to_microseconds(row_pulse.on);
    const double off = to_microseconds(row_pulse.off);
    int first = static_cast<int>(frame.line_at(row_pulse.on));
    while (first > 0 && still_matters(on - lines[first][0], off - on)) --first;
    int last = first;
    while (last + 1 < line_count && lines[last + 1][0] < off + gate_tail) ++last;
    if (last == first && first > 0) --first;

    add_pulse(row_pulse.row,
              {static_cast<float>(on), static_cast<float>(off), static_cast<std::uint16_t>(first),
               static_cast<std::uint16_t>(last), static_cast<std::uint16_t>(frame.written_line(row_pulse))});
  }
}

void FramePlan::add_passive_pulses(const DriveFrame& frame) {
  // A row that the frame turns off at once still has its falling edge in it.
  for (const int row : frame.carried_rows) {
    const auto stays_on = [&](const RowPulse& pulse) {
      return pulse.row == row && pulse.on <= Picoseconds{0};
    };
    if (std::ranges::none_of(frame.pulses, stays_on)) add_pulse(row, {0, 0, 0, 0, 0});
  }
  // Rows move on with the latch pulse, so a pulse covers whole lines.
  for (const RowPulse& pulse : frame.pulses) {
    add_pulse(pulse.row, {0, 0, static_cast<std::uint16_t>(frame.line_at(pulse.on)),
                          static_cast<std::uint16_t>(frame.line_at(pulse.off - Picoseconds{1})),
                          static_cast<std::uint16_t>(frame.written_line(pulse))});
  }
}

}  // namespace panelscope
