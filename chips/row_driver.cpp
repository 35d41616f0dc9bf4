#include "chips/row_driver.hpp"

#include <algorithm>

namespace panelscope::chips {

RowChain::RowChain(const RowWiring& wiring)
    : outputs_(wiring.count * wiring.part->outputs),
      reach_(outputs_),
      downward_(wiring.downward),
      two_pulse_(wiring.two_pulse),
      shifts_on_rise_(wiring.part->family == Family::gate) {
  if (wiring.broken_link) {
    const int above = (*wiring.broken_link + 1) * wiring.part->outputs;
    reach_ = downward_ ? above : outputs_ - above;
  }
}

bool RowChain::set_pins(bool clock, bool start) {
  const bool edge = clock != clock_ && clock == shifts_on_rise_;
  if (edge) shift(start_);
  clock_ = clock;
  start_ = start;
  return edge;
}

void RowChain::shift(bool start) {
  for (int& stage : pulses_) ++stage;
  if (start) pulses_.push_back(0);
  if (!pulses_.empty() && pulses_.front() >= reach_ + kPrechargeLead) pulses_.erase(pulses_.begin());

  selected_.clear();
  const auto turn_on = [&](int stage) {
    if (stage >= 0 && stage < reach_) selected_.push_back(downward_ ? stage : outputs_ - 1 - stage);
  };
  for (const int stage : pulses_) {
    turn_on(stage);
    if (two_pulse_) turn_on(stage - kPrechargeLead);
  }
  std::ranges::sort(selected_);
  selected_.erase(std::unique(selected_.begin(), selected_.end()), selected_.end());
}

}  // namespace panelscope::chips
