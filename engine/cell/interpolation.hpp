// Cubic interpolation to fill the tables over the state, and linear interpolation to read them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace panelscope::cell {

/// A table has one more entry than this, evenly spaced from state 0 to state 1.
constexpr int kTableSteps = 1024;

/// Between entry `index` of a table and the next.
struct TablePlace {
  int index = 0;
  double fraction = 0;

  [[nodiscard]] double blend(double low, double high) const { return low + fraction * (high - low); }
  [[nodiscard]] double of(std::span<const double> table) const {
    return blend(table[index], table[index + 1]);
  }
};

/// A state outside 0 to 1 reads the nearer end, and NaN reads state 0.
inline TablePlace table_place(double state) {
  const double position = std::min(1.0, std::max(0.0, state)) * kTableSteps;
  const int index = std::min(static_cast<int>(position), kTableSteps - 1);
  return {index, position - index};
}

/// Lagrange's cubic through the four knots around a place. It takes four or more rising knots.
class Cubic {
 public:
  Cubic(std::span<const double> knots, double place) {
    const auto above = static_cast<int>(std::ranges::upper_bound(knots, place) - knots.begin());
    first_ = std::clamp(above - 2, 0, static_cast<int>(knots.size()) - 4);
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4; ++j)
        if (j != i) weights_[i] *= (place - knots[first_ + j]) / (knots[first_ + i] - knots[first_ + j]);
    }
  }

  /// `value_at` gives the value at a knot from its index.
  template <class Function>
  [[nodiscard]] double of(const Function& value_at) const {
    double sum = 0;
    for (int i = 0; i < 4; ++i) sum += weights_[i] * value_at(first_ + i);
    return sum;
  }

 private:
  int first_ = 0;
  std::array<double, 4> weights_{1, 1, 1, 1};
};

}  // namespace panelscope::cell
