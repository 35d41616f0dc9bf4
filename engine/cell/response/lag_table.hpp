// By how much the full director equation is slower than the one-state model, by state and voltage.
//
// The one-state model takes the director through its static shapes, while the real one leaves them on the
// way. The time of a step is linear in the lag, so for each voltage the lags at the table's states are
// fitted to the times that the full equation gives for steps to it from all the others.
#pragma once

#include <array>
#include <vector>

#include "engine/base/units.hpp"

namespace panelscope {

class Cell;

namespace cell {

class LagTable {
 public:
  /// `cell` must have no table of its own yet.
  explicit LagTable(const Cell& cell);

  /// The time that a stretch of the way takes, over what the one-state model gives.
  [[nodiscard]] double at(double state, Volts volts) const;

  static constexpr int kKnots = 24;

 private:
  /// The place of a value among the knots, from 0 to kKnots - 1.
  class Axis {
   public:
    Axis() = default;
    explicit Axis(const std::array<double, kKnots>& knots);
    [[nodiscard]] double place(double value) const;

   private:
    std::array<double, kKnots> knots_{};
    /// The knot below each of many even steps, since a glass's table of steps asks millions of times.
    std::vector<std::uint8_t> below_;
  };
  class RowFit;

  Axis states_;
  Axis volts_;
  /// By voltage and then by state. Knot i of the states is where knot i of the voltages holds the crystal.
  std::array<std::array<double, kKnots>, kKnots> lags_{};
};

}  // namespace cell
}  // namespace panelscope
