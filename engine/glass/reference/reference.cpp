#include "engine/glass/reference/reference.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "chips/bias.hpp"
#include "engine/base/workers.hpp"

namespace panelscope {
namespace {

/// Steps are a fiftieth of the shortest time constant after an edge, and grow as the edge ages.
constexpr double kFirstStepTaus = 0.02;
constexpr double kStepPerAge = 0.02;
constexpr double kLongestStepUs = 20;

/// A stretch of a frame in which neither the columns' levels nor the row's change.
struct SteadyStretch {
  double begin_us;
  double end_us;
  std::size_t line;
  bool selected;
};

std::vector<SteadyStretch> stretches_of(const DriveFrame& frame, int row) {
  std::vector<RowPulse> pulses;
  std::vector<Picoseconds> edges{Picoseconds{0}, frame.duration};
  for (const RowPulse& pulse : frame.pulses) {
    if (pulse.row != row) continue;
    pulses.push_back(pulse);
    edges.insert(edges.end(), {pulse.on, pulse.off});
  }
  for (std::size_t line = 1; line < frame.lines.size(); ++line) edges.push_back(frame.drive_start(line));
  std::ranges::sort(edges);

  std::vector<SteadyStretch> stretches;
  std::size_t line = 0;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const Picoseconds begin = edges[i - 1];
    if (edges[i] == begin) continue;
    while (line + 1 < frame.lines.size() && frame.drive_start(line + 1) <= begin) ++line;
    const bool selected = std::ranges::any_of(
        pulses, [&](const RowPulse& pulse) { return pulse.on <= begin && begin < pulse.off; });
    stretches.push_back({to_microseconds(begin), to_microseconds(edges[i]), line, selected});
  }
  return stretches;
}

void settle(Volts& volts, Volts target, double step, double tau) {
  volts = target + (volts - target) * std::exp(-step / tau);
}

/// The midpoint rule. `squared_at` gives the square of the voltage, which may depend on the state.
void turn(const Cell& cell, double& state, const auto& squared_at, double step_us) {
  const double half_way = state + step_us * 0.5e-6 * cell.rate(state, squared_at(state));
  state = std::clamp(state + step_us * 1e-6 * cell.rate(half_way, squared_at(half_way)), 0.0, 1.0);
}

Volts idle_row_v(const DriveFrame& frame, const LinePeriod& line) {
  return frame.voltages->bias.volts(chips::common_level(false, {line.polarity, line.enabled}));
}

Volts segment_v(const DriveFrame& frame, const LinePeriod& line, bool bit) {
  return frame.voltages->bias.volts(chips::segment_level(bit, {line.polarity, line.enabled})) -
         idle_row_v(frame, line);
}

/// Where a column settles in a line: against Vcom, or against the rows that are not selected.
Volts column_level(const GlassModel& model, const DriveFrame& frame, std::size_t line, int half, int dot) {
  const Panel& panel = model.panel;
  if (dot >= panel.dots() || !model.outputs.outputs[dot].connected) return 0;
  if (model.tft) return model.outputs.column_v(frame, line, dot);
  return segment_v(frame, frame.lines[line], frame.sample(line, half * padded_dots(panel.dots()) + dot) != 0);
}

/// By polarity, negative first, and by sample.
using Ladder = std::array<std::vector<Volts>, 2>;

Ladder ladder_of(const DriveFrame& frame) {
  Ladder ladder;
  for (const bool positive : {false, true}) {
    for (int sample = 0; sample < (frame.sample_bytes == 1 ? 256 : kVideoMillivolts); ++sample)
      ladder[positive ? 1 : 0].push_back(frame.voltages->level(sample, positive));
  }
  return ladder;
}

/// The sum of `column_level` over a line, with what is the same for every column worked out once.
Volts line_sum(const GlassModel& model, const DriveFrame& frame, const Ladder& ladder, std::size_t line,
               int half) {
  const Panel& panel = model.panel;
  const OutputStage& stage = model.outputs;
  const LinePeriod& period = frame.lines[line];
  const int dots = panel.dots();
  Volts sum = 0;
  if (!model.tft) {
    const std::array levels{segment_v(frame, period, false), segment_v(frame, period, true)};
    for (int dot = 0; dot < dots; ++dot) {
      if (stage.outputs[dot].connected)
        sum += levels[frame.sample(line, half * padded_dots(dots) + dot) != 0];
    }
    return sum;
  }
  const Volts vcom = frame.voltages->vcom(period.polarity);
  const auto [low, high] = frame.voltages->output_range_v;
  const std::array by_inversion{ladder[period.polarity ? 1 : 0].data(),
                                ladder[period.polarity ? 0 : 1].data()};
  const int last_sample = static_cast<int>(ladder[0].size()) - 1;
  for (int dot = 0; dot < dots; ++dot) {
    const OutputStage::Output& output = stage.outputs[dot];
    const Volts level = by_inversion[output.inverted ? 1 : 0][std::min(frame.sample(line, dot), last_sample)];
    if (output.connected) sum += std::min(std::max(level + output.deviation_v, low), high) - vcom;
  }
  return sum;
}

std::vector<Volts> mean_levels(const GlassModel& model, const DriveFrame& frame, int half) {
  std::vector<Volts> means(frame.lines.size());
  const auto samples = [&](std::size_t line) {
    return frame.samples().subspan(line * frame.line_bytes, frame.line_bytes);
  };
  // Most lines of most pictures repeat the last one of their polarity.
  std::array<std::optional<std::size_t>, 2> last;
  std::vector<std::size_t> first_alike(means.size());
  for (std::size_t line = 0; line < means.size(); ++line) {
    const auto twin = std::exchange(last[frame.lines[line].polarity ? 1 : 0], line);
    const bool repeats = twin && frame.lines[*twin].enabled == frame.lines[line].enabled &&
                         std::memcmp(samples(*twin).data(), samples(line).data(), frame.line_bytes) == 0;
    first_alike[line] = repeats ? first_alike[*twin] : line;
  }
  const Ladder ladder = model.tft ? ladder_of(frame) : Ladder{};
  Workers().for_each(static_cast<int>(means.size()), [&](std::size_t line) {
    if (first_alike[line] == line)
      means[line] = line_sum(model, frame, ladder, line, half) / model.panel.dots();
  });
  for (std::size_t line = 0; line < means.size(); ++line) means[line] = means[first_alike[line]];
  return means;
}

using Report = std::function<void(const Reference::Sample&)>;

}  // namespace

// Ions are far too slow to follow the inversion. So that a time lapse does not make them, they move once a
// hold time, by the mean over the last two.
void Reference::move_ions(Node& node, const Panel::Sticking& sticking, double frame_s) {
  const Volts dc_v = (node.last_hold_vs + node.this_hold_vs) / (2 * frame_s);
  settle(node.ions_v, sticking.strength * dc_v, frame_s * sticking.time_lapse, sticking.time_constant_s);
  node.last_hold_vs = std::exchange(node.this_hold_vs, 0);
}

/// The pixel electrode keeps its charge but for the current through the TFT and the crystal:
///   Q = (Clc + Cst) V + Cgd (V - gate) + Cown (V - column) + Cnext (V - next column)
class Reference::ActivePixel {
 public:
  ActivePixel(const GlassModel& model, Node& node)
      : model_(model),
        pixel_(model.panel.pixel),
        node_(node),
        column_tau_(model.column_tau_us(node.at.row)),
        gate_tau_(model.row_tau_us(node.at.dot)) {}

  void run(const DriveFrame& frame, const std::vector<Volts>& means, const Report& report) {
    tft_ = model_.tft_under(*frame.voltages);
    kick_pf_ = frame.voltages->powered ? pixel_.gate_drain_pf : 0;
    const std::vector<SteadyStretch> stretches = stretches_of(frame, node_.at.row);
    // The row's own hold time ends as it is turned on; a row that stays off shows the frame's start.
    const auto first_on = std::ranges::find_if(stretches, &SteadyStretch::selected);
    const SteadyStretch* shown_before = first_on == stretches.end() ? &stretches.front() : &*first_on;
    for (const SteadyStretch& stretch : stretches) {
      if (&stretch == shown_before) {
        node_.shown_state = node_.state;
        node_.shown_v = node_.crystal_v;
        move_ions(node_, model_.panel.sticking, to_seconds(frame.duration));
      }
      node_.vcom_pull_v += model_.panel.vcom.coupling * (means[stretch.line] - node_.mean_column_v);
      node_.mean_column_v = means[stretch.line];
      const Targets targets{stretch.selected ? tft_.gate_swing_v() : 0,
                            column_level(model_, frame, stretch.line, 0, node_.at.dot),
                            column_level(model_, frame, stretch.line, 0, node_.at.dot + 1)};
      for (double time = stretch.begin_us; time < stretch.end_us;) {
        const double age = time - stretch.begin_us;
        const bool busy = stretch.selected || node_.row_v > 0.01;
        const double step = std::min(stretch.end_us - time,
                                     busy ? std::clamp(kStepPerAge * age, kFirstStepTaus * gate_tau_, 0.05)
                                          : std::clamp(2 * age, column_tau_, kLongestStepUs));
        advance(targets, step);
        time = step == stretch.end_us - time ? stretch.end_us : time + step;
        if (report) report(sample(time, *frame.voltages, frame.lines[stretch.line]));
      }
    }
  }

 private:
  /// The gate counts from its low rail.
  struct Targets {
    Volts gate, column, next_column;
  };

  [[nodiscard]] Sample sample(double time_us, const DriveVoltages& voltages, const LinePeriod& line) const {
    const Volts vcom = voltages.vcom(line.polarity);
    const Volts gate_low_v = voltages.gate_v ? voltages.gate_v->min : model_.panel.gate.low_v;
    return {time_us * 1e-6,        gate_low_v + node_.row_v + vcom - voltages.vcom_v,
            node_.column_v + vcom, vcom + node_.vcom_pull_v,
            node_.crystal_v,       node_.state};
  }

  void advance(const Targets& targets, double step_us) {
    const Node before = node_;
    settle(node_.row_v, targets.gate, step_us, gate_tau_);
    settle(node_.column_v, targets.column, step_us, column_tau_);
    settle(node_.next_column_v, targets.next_column, step_us, column_tau_);
    settle(node_.vcom_pull_v, 0, step_us, model_.panel.vcom.recovery_us);

    // The share of this step in which the gate is above the switching level.
    const double from = before.row_v - tft_.gate_below_v;
    const double to = node_.row_v - tft_.gate_below_v;
    const double on_share =
        (from > 0) == (to > 0) ? (to > 0 ? 1 : 0) : std::max(from, to) / std::abs(to - from);
    const double tft_us = on_share * tft_.on_conductance_us + 1e-6 / pixel_.off_resistance_tohm;
    const double crystal_us = 1e-6 / pixel_.crystal_resistance_tohm;
    const Volts source_v = (before.column_v + node_.column_v - before.vcom_pull_v - node_.vcom_pull_v) / 2;

    const double old_pf = model_.pixel_pf(node_.state);
    const double ion_scale = model_.pixel_pf(1) / old_pf;
    const double felt_pc = (node_.crystal_v - node_.ions_v * ion_scale) * old_pf;
    const auto squared_at = [&](double state) { return std::pow(felt_pc / model_.pixel_pf(state), 2); };
    turn(*model_.cell, node_.state, squared_at, step_us);
    node_.this_hold_vs += node_.crystal_v / ion_scale * step_us * 1e-6;

    // The trapezoidal rule.
    const double coupled_pc = kick_pf_ * (node_.row_v - before.row_v) +
                              1e-3 * pixel_.own_column_ff * (node_.column_v - before.column_v) +
                              1e-3 * pixel_.next_column_ff * (node_.next_column_v - before.next_column_v);
    const double half_pf = (tft_us + crystal_us) * step_us / 2;
    node_.crystal_v = ((old_pf - half_pf) * node_.crystal_v + coupled_pc + tft_us * step_us * source_v) /
                      (model_.pixel_pf(node_.state) + half_pf);
  }

  const GlassModel& model_;
  const Panel::Pixel& pixel_;
  Node& node_;
  double column_tau_;
  double gate_tau_;
  Transistor tft_;
  double kick_pf_ = 0;
};

/// A row is a resistor from its driver to the crystal, whose other side is the columns:
///   d(row)/dt = (driver - row) / tau + d(mean column)/dt
class Reference::PassivePixel {
 public:
  PassivePixel(const GlassModel& model, Node& node) : model_(model), node_(node) {}

  void run(const DriveFrame& frame, bool first, int half, const std::vector<Volts>& means,
           const Report& report) {
    node_.shown_state = node_.state;
    node_.shown_v = node_.crystal_v;
    const double column_tau = model_.column_tau_us(node_.at.row);
    const double row_tau = model_.row_tau_us(node_.at.dot);
    const double first_step = kFirstStepTaus * std::min(column_tau, row_tau);
    double squares = 0;
    double volt_us = 0;
    for (const SteadyStretch& stretch : stretches_of(frame, node_.at.row)) {
      const LinePeriod& line = frame.lines[stretch.line];
      const Volts idle_v = idle_row_v(frame, line);
      const chips::BiasLevel level = chips::common_level(stretch.selected, {line.polarity, line.enabled});
      const Volts row_target = frame.voltages->bias.volts(level) - idle_v;
      const Volts column_target = column_level(model_, frame, stretch.line, half, node_.at.dot);
      for (double time = stretch.begin_us; time < stretch.end_us;) {
        const double step = std::min(stretch.end_us - time,
                                     std::max(4 * kStepPerAge * (time - stretch.begin_us), first_step));
        const Node before = node_;
        settle(node_.column_v, column_target, step, column_tau);
        settle(node_.mean_column_v, means[stretch.line], step, column_tau);
        settle(node_.row_v, row_target + row_tau * (node_.mean_column_v - before.mean_column_v) / step, step,
               row_tau);
        const Volts from = before.row_v - before.column_v;
        const Volts to = node_.row_v - node_.column_v;
        volt_us += step * (from + to) / 2;
        squares += step * (std::pow((from + to) / 2 - node_.ions_v, 2) + std::pow(to - from, 2) / 12);
        time = step == stretch.end_us - time ? stretch.end_us : time + step;
        if (report) report({time * 1e-6, node_.row_v + idle_v, node_.column_v + idle_v, 0, to, node_.state});
      }
    }
    const double frame_us = to_microseconds(frame.duration);
    node_.crystal_v = std::sqrt(squares / frame_us);
    const int steps = static_cast<int>(std::ceil(frame_us / kLongestStepUs));
    const auto squared_at = [&](double) { return squares / frame_us; };
    for (int i = 0; i < steps; ++i) turn(*model_.cell, node_.state, squared_at, frame_us / steps);
    node_.this_hold_vs = volt_us * 1e-6;
    // The first frame has none before it to be averaged with.
    if (first) node_.last_hold_vs = -node_.this_hold_vs;
    move_ions(node_, model_.panel.sticking, frame_us * 1e-6);
  }

 private:
  const GlassModel& model_;
  Node& node_;
};

Reference::Reference(std::shared_ptr<const GlassModel> model, const std::vector<Subpixel>& subpixels)
    : model_(std::move(model)) {
  for (const Subpixel& subpixel : subpixels) nodes_.push_back({subpixel});
}

void Reference::advance(const DriveFrame& frame, const Probe& probe) {
  const Panel& panel = model_->panel;
  std::array<std::vector<Volts>, 2> means;
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    Node& node = nodes_[index];
    const int half = node.at.row / panel.scanned_rows();
    if (means[half].empty()) means[half] = mean_levels(*model_, frame, half);
    if (time_s_ == 0) {
      // The first line began before the first frame did, so the columns have reached its levels.
      node.column_v = column_level(*model_, frame, 0, half, node.at.dot);
      node.next_column_v = column_level(*model_, frame, 0, half, node.at.dot + 1);
      node.mean_column_v = means[half][0];
    }
    Report report;
    if (probe) {
      report = [&](Sample sample) {
        sample.time_s += time_s_;
        probe(index, sample);
      };
    }
    if (!model_->tft) {
      PassivePixel(*model_, node).run(frame, time_s_ == 0, half, means[half], report);
    } else {
      ActivePixel(*model_, node).run(frame, means[half], report);
    }
  }
  time_s_ += to_seconds(frame.duration);
}

}  // namespace panelscope
