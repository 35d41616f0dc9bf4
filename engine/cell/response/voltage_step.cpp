#include "engine/cell/response/voltage_step.hpp"

#include "engine/cell/modes/director_motion.hpp"
#include "engine/cell/optics/jones.hpp"

namespace panelscope::cell {
namespace {

double reading_at(const Cell& cell, Gauge gauge, double state) {
  return gauge == Gauge::light ? cell.transmittance(state, 550) : cell.capacitance(state);
}

MarkTimer timer_for(const Cell& cell, const VoltageStep& step) {
  return {reading_at(cell, step.gauge, cell.static_state(step.from)),
          reading_at(cell, step.gauge, cell.static_state(step.to))};
}

}  // namespace

bool MarkTimer::add(double time, double value) {
  const double share = (value - start_) / (end_ - start_);
  for (; next_ < kStepMarks.size() && share >= kStepMarks[next_]; ++next_)
    times_.ms[next_] = std::lerp(last_time_, time, (kStepMarks[next_] - last_share_) / (share - last_share_));
  last_time_ = time;
  last_share_ = share;
  return next_ < kStepMarks.size();
}

std::optional<StepTimes> full_equation_times(const Cell& cell, const VoltageStep& step, double pace) {
  MarkTimer timer = timer_for(cell, step);
  const auto go_on = [&](const Moment& now) {
    return timer.add(now.time_ms, step.gauge == Gauge::light
                                      ? JonesStack(cell.spec(), now.profile).transmittance(550)
                                      : now.capacitance_pf_mm2);
  };
  const auto profile_under = [&](Volts volts) { return cell.profile(cell.static_state(volts)); };
  if (!follow_director(cell.spec(), profile_under(step.from), profile_under(step.to), step.to, pace, go_on))
    return std::nullopt;
  return timer.times();
}

std::optional<StepTimes> one_state_times(const Cell& cell, const VoltageStep& step) {
  MarkTimer timer = timer_for(cell, step);
  double time_ms = 0;
  bool stopped = false;
  const bool ended =
      walk_states(cell.static_state(step.from), cell.static_state(step.to), [&](double a, double b) {
        const double ms = 1000 * (b - a) / cell.rate((a + b) / 2, step.to * step.to);
        stopped = !(ms > 0);
        return !stopped && timer.add(time_ms += ms, reading_at(cell, step.gauge, b));
      });
  return ended && !stopped ? std::optional(timer.times()) : std::nullopt;
}

}  // namespace panelscope::cell
