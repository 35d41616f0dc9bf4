// The wheel and the drag over a plot or a time axis.
#pragma once

#include <string>

#include "engine/base/time_span.hpp"
#include "engine/ui/widgets/area.hpp"
#include "engine/ui/widgets/theme.hpp"

namespace panelscope::ui {

/// Makes `area` an item that takes the mouse, and keeps its wheel from scrolling the page. What follows is
/// placed as if there were no such item.
void mouse_area(const char* id, Area area);

/// Whether the left button has just been released over the last item, where it was pressed.
bool clicked_in_place();

/// What the wheel does to the length of an axis in this frame: 1 unless it turns over the last item.
double wheel_factor();
/// How far the last item is dragged in this frame.
ImVec2 dragged_by();

/// Zooms about `anchor`, a share of the range, and then moves by a share of its length.
Range steered(Range range, double factor, double anchor, double shift);

/// The wheel zooms about the mouse, and unless `pans` is false a drag moves. The last item is `area`.
void steer_time(TimeSpan& window, TimeSpan whole, Area area, bool pans = true);

/// A time axis across an area.
struct TimeAxis {
  Area area;
  TimeSpan window;

  /// Never far outside the area.
  [[nodiscard]] float x_of(Picoseconds time) const;
  [[nodiscard]] Picoseconds time_at(float x) const;
  [[nodiscard]] Picoseconds length_of(float pixels) const {
    return time_at(area.low.x + pixels) - window.from;
  }
  /// With the digits that tell two neighbouring pixels apart, as in "12.34567 ms".
  [[nodiscard]] std::string text_of(Picoseconds time) const;
  /// Numbers under the area, and a grid line for each.
  void draw() const;
};

}  // namespace panelscope::ui
