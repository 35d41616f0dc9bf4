// A small line plot with the ends of its axes marked.
#pragma once

#include <span>
#include <string>

#include "chips/units.hpp"
#include "engine/ui/theme.hpp"

namespace panelscope::ui {

class Plot {
 public:
  /// Takes its room in the current window as one item, and draws the frame.
  Plot(const std::string& title, ImVec2 size, Range x, Range y);

  /// The values lie evenly over the x axis.
  void curve(std::span<const double> values, ImU32 color) const;
  void line(std::span<const double> x, std::span<const double> y, ImU32 color) const;
  void label_x(const std::string& words) const;
  void dot(double x, double y, ImU32 color) const;

 private:
  [[nodiscard]] ImVec2 at(double x, double y) const;

  Range x_;
  Range y_;
  ImVec2 low_;
  ImVec2 high_;
};

}  // namespace panelscope::ui
