// The shift register of a column driver. A start pulse travels along it, one stage a clock, and
// points at the outputs whose data is on the bus.
#pragma once

#include <optional>

namespace panelscope::chips {

class ShiftRegister {
 public:
  /// `delay` is the number of clocks from the one that takes the start pulse to the first data.
  ShiftRegister(int stages, int delay) : stages_(stages), delay_(delay), count_(rest()) {}

  /// One active clock edge. Returns the level that the cascade output had at this edge: it is high
  /// `stages` clocks after the start pulse, so that the next chip carries on without a gap.
  bool clock(bool start) {
    if (count_ < rest()) ++count_;
    const bool carry = count_ == stages_;
    if (start) count_ = 0;
    return carry;
  }

  /// The stage that the last edge selected.
  [[nodiscard]] std::optional<int> stage() const {
    return selects() ? std::optional(position()) : std::nullopt;
  }
  /// The same in two parts, for inner loops, in which GCC keeps an optional in memory.
  [[nodiscard]] bool selects() const { return position() >= 0 && position() < stages_; }
  [[nodiscard]] int position() const { return count_ - delay_; }

  [[nodiscard]] bool idle() const { return count_ == rest(); }
  void reset() { count_ = rest(); }

 private:
  [[nodiscard]] int rest() const { return stages_ + delay_ + 1; }

  int stages_;
  int delay_;
  int count_;  ///< Clocks since the start pulse.
};

}  // namespace panelscope::chips
