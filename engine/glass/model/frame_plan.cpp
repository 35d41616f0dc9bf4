#include "engine/glass/model/frame_plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "chips/bias.hpp"

namespace panelscope {
namespace {

/// A step of the columns is left out once less than 2 mV in 10 V of it can reach the pixel.
const double kForgottenAfterTaus = std::log(10 / 0.002);

/// A clear bit's level, a set bit's and the selected row's, against the other rows.
glm::vec4 bias_record(const chips::BiasLadder& ladder, const LinePeriod& line) {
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

/// How long a step of the columns is felt, through the column itself or through Vcom.
class StepMemory {
 public:
  StepMemory(const GlassModel& model, const Transistor& tft)
      : column_tau_us_(model.column.slowest_tau_us()),
        pixel_tau_us_(model.pixel_pf(1) / tft.on_conductance_us),
        vcom_tau_us_(model.panel.vcom.recovery_us),
        vcom_head_start_(-std::log(std::max(model.panel.vcom.coupling, 1e-9))) {}

  /// For a pulse of `width_us` that starts `age_us` after the step.
  [[nodiscard]] bool still_matters(double age_us, double width_us) const {
    return std::min(age_us / column_tau_us_ + width_us / std::max(column_tau_us_, pixel_tau_us_),
                    age_us / vcom_tau_us_ + width_us / std::max(vcom_tau_us_, pixel_tau_us_) +
                        vcom_head_start_) < kForgottenAfterTaus;
  }

 private:
  double column_tau_us_;
  double pixel_tau_us_;
  double vcom_tau_us_;
  double vcom_head_start_;
};

/// The scan in which each row's pulse comes a line after that of the row above, and lies among the
/// columns' steps as `sample` does.
class RegularScan {
 public:
  RegularScan(const DriveFrame& frame, const RowPulse& sample, int last_line)
      : frame_(frame), sample_(sample), sample_line_(last_line) {}

  [[nodiscard]] int last_line_of(int row) const { return sample_line_ + row - sample_.row; }

  /// The pulse that is due in a row.
  [[nodiscard]] RowPulse pulse_of(int row) const {
    const Picoseconds earlier = frame_.drive_start(sample_line_) - frame_.drive_start(last_line_of(row));
    return {row, sample_.on - earlier, sample_.off - earlier};
  }

  /// Whether a pulse and the last `steps` steps in its lines lie as the sample's do.
  [[nodiscard]] bool has(const RowPulse& pulse, int steps) const {
    constexpr Picoseconds kJitter{2000};
    const Picoseconds earlier = sample_.on - pulse.on;
    if (abs(sample_.off - pulse.off - earlier) > kJitter) return false;
    const int last = last_line_of(pulse.row);
    for (int line = std::max(last - steps + 1, 1); line <= last; ++line) {
      const int twin = line + sample_line_ - last;
      if (twin < 0 || abs(frame_.drive_start(twin) - frame_.drive_start(line) - earlier) > kJitter)
        return false;
    }
    return true;
  }

 private:
  const DriveFrame& frame_;
  RowPulse sample_;
  int sample_line_;
};

/// Rows must be added in rising order.
void add_to_runs(std::vector<RowRun>& runs, int row) {
  if (runs.empty() || runs.back().first + runs.back().count != row) runs.push_back({row, 0});
  ++runs.back().count;
}

}  // namespace

void FramePlan::make(const GlassModel& model, const DriveFrame& frame, bool hastened) {
  const int earlier_line_count = std::exchange(line_count, static_cast<int>(frame.lines.size()));
  band_count = (line_count + shader::kBandLines - 1) / shader::kBandLines;
  earlier_lines_.swap(lines);
  carried = {.frame_us = std::exchange(frame_us_, to_microseconds(frame.duration)), .rows = {}};
  add_lines(model, frame);
  pulses.assign(model.panel.glass.rows, {});
  last_pulse_.resize(pulses.size());
  general_rows.clear();

  if (!model.tft) {
    add_passive_pulses(frame);
    add_ions(model.panel);
    if (!hastened) ions_.advance(model, frame, lines, pulses);
    regular = false;
    return;
  }
  add_active_pulses(model, frame);
  carry_lines(model, frame, earlier_line_count);
  regular = plan_regular(model, frame);
  if (!regular) general_rows = {{0, model.panel.glass.rows}};
}

void FramePlan::carry_lines(const GlassModel& model, const DriveFrame& frame, int earlier_line_count) {
  const int most = std::min(earlier_line_count - 1, shader::kMostCarriedLines);
  if (most < 1) return;
  const StepMemory memory(model, model.tft_under(*frame.voltages));
  for (int row = 0; row < model.panel.glass.rows; ++row) {
    // A row's later pulses feel no older lines than its first.
    const shader::Pulse& pulse = pulses[row];
    if (pulse.first_line == 0 && memory.still_matters(pulse.on - lines[0][0], pulse.off - pulse.on))
      add_to_runs(carried.rows, row);
  }
  if (carried.rows.empty()) return;
  // Carries enough lines for the earliest and shortest pulse that there could be. The count then does not
  // depend on any row's own pulse, so a fault in one row cannot change another.
  const auto age_us = [&](int back) {
    return carried.frame_us - earlier_lines_[earlier_line_count - 1 - back][0];
  };
  carried.count = 1;
  while (carried.count < most && memory.still_matters(age_us(carried.count), 0)) ++carried.count;
  carried.first_line = earlier_line_count - 1 - carried.count;
}

// The two passes round differently. So that a fault in some rows changes no pixel of the others, those stay
// with the regular pass when rows are never selected, or when a few have other pulses. A scan that starts
// or ends in a way of its own, or that jitters throughout, is no such fault and takes the general pass.
bool FramePlan::plan_regular(const GlassModel& model, const DriveFrame& frame) {
  const int rows = model.panel.glass.rows;
  if (rows < shader::kRegularRows || frame.pulses.empty()) return false;
  const auto steps_of = [&](int row) { return pulses[row].last_line - pulses[row].first_line; };
  const RowPulse& first = frame.pulses.front();
  const RowPulse& last = frame.pulses.back();
  const RegularScan scan(frame, last, pulses[last.row].last_line);
  if (scan.last_line_of(0) < 0 || scan.last_line_of(rows - 1) >= line_count) return false;

  std::vector<bool> in_step(rows, false);
  int departing = 0;
  steps = 1;
  for (const RowPulse& pulse : frame.pulses) {
    const shader::Pulse& own = pulses[pulse.row];
    in_step[pulse.row] = own.next == 0 && own.last_line == scan.last_line_of(pulse.row) &&
                         scan.has(pulse, std::max(steps_of(pulse.row), steps_of(last.row)));
    if (in_step[pulse.row]) {
      steps = std::max(steps, steps_of(pulse.row));
    } else if (++departing > std::max(rows / 16, shader::kMostRegularSteps + 2)) {
      return false;
    }
  }
  if (!in_step[first.row] || !in_step[last.row] || steps > shader::kMostRegularSteps ||
      !gains_can_be_shared(model,
                           to_microseconds(first.off - frame.drive_start(pulses[first.row].written_line))))
    return false;

  strip_pulses = static_cast<int>(pulses.size());
  for (int top = 0; top < rows; top += shader::kRegularRows) {
    const int bottom = std::min(top + shader::kRegularRows, rows) - 1;
    shader::Pulse pulse = pulses[bottom];
    bool shared = true;
    if (!in_step[bottom]) {
      const RowPulse due = scan.pulse_of(bottom);
      pulse = {static_cast<float>(to_microseconds(due.on)), static_cast<float>(to_microseconds(due.off)), 0,
               static_cast<std::uint16_t>(scan.last_line_of(bottom)),
               static_cast<std::uint16_t>(frame.written_line(due))};
      shared = scan.has(due, steps);
    }
    pulses.push_back(pulse);
    for (int row = top; row <= bottom; ++row) {
      if (!shared || !in_step[row]) add_to_runs(general_rows, row);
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
    if (!model.tft) {
      lines.push_back(bias_record(frame.voltages->bias, line));
    } else {
      lines.emplace_back(static_cast<float>(to_microseconds(frame.drive_start(i))),
                         line.polarity ? 1.0F : -1.0F,
                         static_cast<float>(frame.voltages->vcom(line.polarity)), 0);
    }
    lines.back()[3] = to_microseconds(begin_of(i + 1) - begin_of(i));
  }
  for (int band = 0; band <= band_count; ++band) {
    lines.emplace_back(static_cast<float>(to_microseconds(begin_of(band * shader::kBandLines))), 0, 0, 0);
  }
}

void FramePlan::add_ions(const Panel& panel) {
  std::vector<float> volts = ions_.volts(panel);
  volts.resize(4 * divided_up(static_cast<int>(volts.size()), 4));
  for (std::size_t i = 0; i < volts.size(); i += 4)
    lines.emplace_back(volts[i], volts[i + 1], volts[i + 2], volts[i + 3]);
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
  const Transistor tft = model.tft_under(*frame.voltages);
  const StepMemory memory(model, tft);
  const double gate_tail = model.row.slowest_tau_us() * std::log(tft.gate_swing_v() / tft.gate_below_v);

  for (const RowPulse& row_pulse : frame.pulses) {
    const double on = to_microseconds(row_pulse.on);
    const double off = to_microseconds(row_pulse.off);
    int first = static_cast<int>(frame.line_at(row_pulse.on));
    while (first > 0 && memory.still_matters(on - lines[first][0], off - on)) --first;
    int last = first;
    while (last + 1 < line_count && lines[last + 1][0] < off + gate_tail) ++last;
    if (last == first && first > 0) --first;

    add_pulse(row_pulse.row,
              {static_cast<float>(on), static_cast<float>(off), static_cast<std::uint16_t>(first),
               static_cast<std::uint16_t>(last), static_cast<std::uint16_t>(frame.written_line(row_pulse))});
  }
}

void FramePlan::add_passive_pulses(const DriveFrame& frame) {
  // A row that was on as the last frame ended, and is off in this one, gets an empty pulse for its falling
  // edge.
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
