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

/// Whether one set of gains for two triads by 16 rows is within a millivolt or two of each pixel's own,
/// when the columns have had `settling_us` by the end of a pulse.
bool gains_can_be_shared(const GlassModel& model, double settling_us) {
  constexpr double kWidestCapacitanceRange = 1.7;
  constexpr double kMostGateDelayUs = 0.02;  // From one triad to the next.
  constexpr double kMostErrorOfAStep = 4e-4;
  if (model.pixel_pf(1) > kWidestCapacitanceRange * model.pixel_pf(0) ||
      model.row.line_rc_us > kMostGateDelayUs * model.triads())
    return false;
  const int rows = model.panel.glass.rows;
  return std::ranges::all_of(std::array{0, rows / 4, rows / 2, 3 * rows / 4}, [&](int row) {
    const double tau_us = model.column.tau_us(row, rows);
    const double spread = model.column.tau_us(row + shader::kRegularRows / 2, rows) / tau_us - 1;
    // exp(-x) changes by x exp(-x) times that share, which is most at x = 1.
    const double x = std::max(settling_us / tau_us, 1.0);
    return x * std::exp(-x) * spread <= kMostErrorOfAStep;
  });
}

}  // namespace

void FramePlan::make(const GlassModel& model, const DriveFrame& frame) {
  line_count = static_cast<int>(frame.lines.size());
  band_count = (line_count + shader::kBandLines - 1) / shader::kBandLines;
  add_lines(model, frame);
  pulses.assign(model.panel.glass.rows, {});
  last_pulse_.resize(pulses.size());
  steps = 1;

  if (model.panel.passive()) {
    add_passive_pulses(frame);
  } else {
    add_active_pulses(model, frame);
  }
  regular = !model.panel.passive() && is_regular(model, frame);
}

bool FramePlan::is_regular(const GlassModel& model, const DriveFrame& frame) const {
  constexpr Picoseconds kJitter{2000};
  const int rows = model.panel.glass.rows;
  if (rows < shader::kRegularRows || std::ssize(frame.pulses) != rows || steps > shader::kMostRegularSteps)
    return false;
  const RowPulse& top = frame.pulses[0];
  if (top.row != 0) return false;
  const int top_line = pulses[0].last_line;
  if (!gains_can_be_shared(model, to_microseconds(top.off - frame.drive_start(pulses[0].written_line))))
    return false;
  for (int row = 0; row < rows; ++row) {
    const RowPulse& pulse = frame.pulses[row];
    if (pulse.row != row || pulses[row].last_line != top_line + row) return false;
  }
  // Each row's pulse and steps must lie as the last row's do.
  const RowPulse& bottom = frame.pulses.back();
  for (int row = 0; row < rows; ++row) {
    const RowPulse& pulse = frame.pulses[row];
    const Picoseconds earlier = bottom.on - pulse.on;
    if (abs(bottom.off - pulse.off - earlier) > kJitter) return false;
    for (int line = std::max(top_line + row - steps + 1, 1); line <= top_line + row; ++line) {
      if (abs(frame.drive_start(line + rows - 1 - row) - frame.drive_start(line) - earlier) > kJitter)
        return false;
    }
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
    steps = std::max(steps, last - first);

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
