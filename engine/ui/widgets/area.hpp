// Room to draw in, and the numbers along its sides.
#pragma once

#include <imgui.h>

#include <vector>

#include "engine/base/units.hpp"

namespace panelscope::ui {

/// A rectangle in ImGui's units.
struct Area {
  ImVec2 low;
  ImVec2 high;

  /// What is left of the current window.
  static Area remaining();
  /// Room of that size, as the next item of the current window.
  static Area item(ImVec2 size);
  /// The part between two shares of the width, or of the height.
  [[nodiscard]] Area across(float from, float to) const;
  [[nodiscard]] Area down(float from, float to) const;
  [[nodiscard]] bool hovered() const;
};

/// Multiples of 1, 2 or 5 times a power of ten: at most `most` steps of them in the range.
std::vector<double> round_ticks(Range range, double most);
/// The range with a little room at both ends, and at least `least` wide.
Range padded(Range range, double least);

}  // namespace panelscope::ui
