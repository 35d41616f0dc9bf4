// A plot with a grid, numbered axes and a coloured key, placed freely in the current window.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/base/units.hpp"
#include "engine/ui/model/geometry.hpp"
#include "engine/ui/widgets/theme.hpp"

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

struct Phrase {
  std::string words;
  ImU32 color = ink::kDim;
};

constexpr ImU32 faded(ImU32 color, unsigned alpha) {
  return (color & ~IM_COL32_A_MASK) | alpha << IM_COL32_A_SHIFT;
}

/// Multiples of 1, 2 or 5 times a power of ten: at most `most` steps of them in the range.
std::vector<double> round_ticks(Range range, double most);
/// The range with a little room at both ends, and at least `least` wide.
Range padded(Range range, double least);
/// Numbers under `frame`, which spans `range`, with the unit at the right end and a grid line for each.
void bottom_axis(Area frame, Range range, const std::string& unit, bool grid = true);

struct PlotStyle {
  /// The frame is no wider than it is high.
  bool square = false;
  bool grid = true;
};

class Plot {
 public:
  /// The key goes above it, as far as there is room. Without `x_unit` the x axis has no numbers.
  Plot(Area area, const std::vector<Phrase>& key, Range x, Range y, const std::string& x_unit = "",
       PlotStyle style = {});

  void line(std::span<const Point> points, ImU32 color) const;
  /// The values lie evenly over the x axis.
  void curve(std::span<const double> values, ImU32 color) const;
  /// Never thinner than a line.
  void box(Range x, Range y, ImU32 color) const;
  /// A dashed line across.
  void level(double y, ImU32 color) const;
  void dot(Point place, ImU32 color) const;
  /// Above or below a place, and kept within the frame.
  void note(Point place, const Phrase& phrase, bool above = true) const;
  /// Shows when the mouse is over the plot.
  void explain(const std::string& words) const;

 private:
  [[nodiscard]] ImVec2 at(Point place) const;

  Range x_;
  Range y_;
  Area frame_;
};

}  // namespace panelscope::ui
