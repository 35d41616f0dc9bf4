// The row drivers: the LH1691, LH1692 and LH1694 gate drivers and the LH1530 common driver. Each is
// a shift register with an output on every stage. All of this is assumed from their outlines.
//
//   gate driver    GSP high at a rising GCK turns the first row on; each later rise moves on one row
//   common driver  the same with YD and falling LP; bias.hpp has its output levels
//   two-pulse      every row is turned on again two clocks later, so the first pulse precharges it
//
// Not emulated: output enable, output delay, the level shifter's supplies.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "chips/part.hpp"

namespace panelscope::chips {

/// The clocks from a precharge pulse to the pulse that writes the row.
constexpr int kPrechargeLead = 2;

/// How a board wires a column of row drivers. Chips and rows count from 0 at the top.
struct RowWiring {
  const Part* part = nullptr;
  int count = 1;
  bool downward = true;
  bool two_pulse = false;
  /// The start pulse does not pass between this chip and the one below it.
  std::optional<int> broken_link = std::nullopt;
};

class RowChain {
 public:
  explicit RowChain(const RowWiring& wiring);

  /// The pin path, for GCK and GSP or LP and YD. A start level that changes together with the
  /// clock counts with its earlier level. Returns whether the register moved.
  bool set_pins(bool clock, bool start);
  /// The line path: one active clock edge.
  void shift(bool start);

  /// The outputs that are on, in rising order.
  [[nodiscard]] std::span<const int> selected() const { return selected_; }
  /// Whether the last shift took a start pulse.
  [[nodiscard]] bool started() const { return !pulses_.empty() && pulses_.back() == 0; }

 private:
  int outputs_;
  int reach_;  ///< Stages before the end of the chain or a broken link.
  bool downward_;
  bool two_pulse_;
  bool shifts_on_rise_;
  bool clock_ = false;
  bool start_ = false;
  std::vector<int> pulses_;  ///< The stages that hold a start pulse, oldest first.
  std::vector<int> selected_;
};

}  // namespace panelscope::chips
