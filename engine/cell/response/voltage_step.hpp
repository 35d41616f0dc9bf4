// A step from one constant voltage to another on the bare cell, timed by its light at 550 nm.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "engine/cell/cell.hpp"

namespace panelscope::cell {

/// The shares of a step at which it is timed.
constexpr std::array kStepMarks{0.1, 0.5, 0.9};

/// From the step to each of the marks.
struct StepTimes {
  std::array<double, kStepMarks.size()> ms{};

  [[nodiscard]] double ten_to_ninety_ms() const { return ms.back() - ms.front(); }
};

/// What a step is timed by.
enum class Gauge : std::uint8_t { light, capacitance };

struct VoltageStep {
  Volts from = 0;
  Volts to = 0;
  Gauge gauge = Gauge::light;
};

/// A step that changes the transmittance by less has no time of its light.
constexpr double kLeastTransmittanceStep = 1e-4;

/// By the full director equation. Nothing if the director stops short. `pace` is as for `follow_director`.
std::optional<StepTimes> full_equation_times(const Cell& cell, const VoltageStep& step, double pace = 0.03);

/// By the one state that the glass runs. Nothing if that stops short, as it can within an STN's hysteresis.
std::optional<StepTimes> one_state_times(const Cell& cell, const VoltageStep& step);

/// Calls `go_on(from, to)` for short stretches of the state's way from `start` toward `rest`, until it
/// returns false. Returns false if the way ends before.
template <class Visit>
bool walk_states(double start, double rest, const Visit& go_on) {
  // A crystal leaves state 0 and nears its rest exponentially, so the stretches are shortest there.
  constexpr double kShare = 0.03;
  const double way = std::abs(rest - start);
  for (double state = start; std::abs(rest - state) > 1e-6 * way;) {
    const double length = kShare * std::min({std::abs(rest - state), state + 1e-4, 0.2});
    const double next = state + std::copysign(length, rest - start);
    if (!go_on(state, next)) return true;
    state = next;
  }
  return false;
}

/// Finds the times at which a quantity first passes the marks, from samples of it.
class MarkTimer {
 public:
  MarkTimer(double start, double end) : start_(start), end_(end) {}

  /// Returns whether a mark is still to come.
  bool add(double time, double value);
  [[nodiscard]] const StepTimes& times() const { return times_; }

 private:
  double start_;
  double end_;
  double last_time_ = 0;
  double last_share_ = 0;
  std::size_t next_ = 0;
  StepTimes times_;
};

}  // namespace panelscope::cell
