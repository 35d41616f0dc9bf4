// A plot with a grid, numbered axes and a coloured key, placed freely in the current window. It reads out
// under the mouse, zooms and pans, and a click on a name in its key scales it to that trace. What is drawn in
// one colour is one trace.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/ui/model/geometry.hpp"
#include "engine/ui/widgets/area.hpp"
#include "engine/ui/widgets/theme.hpp"

namespace panelscope::ui {

struct Phrase {
  std::string words;
  ImU32 color = ink::kDim;
};

struct PlotStyle {
  /// The frame is no wider than it is high.
  bool square = false;
  bool grid = true;
  /// Plots with the same name here zoom and pan along x together.
  const char* x_group = nullptr;
};

class Plot {
 public:
  /// The key goes above it, as far as there is room. Without `x_unit` the x axis has no numbers. `x` and `y`
  /// are what shows until the user zooms.
  Plot(Area area, const std::vector<Phrase>& key, Range x, Range y, const std::string& x_unit = "",
       PlotStyle style = {});
  Plot(Plot&&) noexcept;
  /// Draws the readout, and scales the next frame's plot.
  ~Plot();

  void line(std::span<const Point> points, ImU32 color) const;
  /// The values lie evenly over the x axis.
  void curve(std::span<const double> values, ImU32 color) const;
  /// A trace that spans `y` throughout `x`. It is never thinner than a line.
  void box(Range x, Range y, ImU32 color) const;
  /// The same shape, but no trace: it is neither read out nor scaled to.
  void shade(Range x, Range y, ImU32 color) const;
  /// A dashed line across.
  void level(double y, ImU32 color) const;
  void dot(Point place, ImU32 color) const;
  /// Above or below a place, and kept within the frame.
  void note(Point place, const Phrase& phrase, bool above = true) const;
  /// Shows when the mouse is over the first phrase of the key.
  void explain(const std::string& words) const;
  /// What one pixel spans of the y axis.
  [[nodiscard]] double y_step() const;

 private:
  struct Drawing;
  std::unique_ptr<Drawing> drawing_;
};

}  // namespace panelscope::ui
