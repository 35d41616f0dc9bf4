// Places in the window. Unless a name says otherwise they are in drawable pixels, from the top left.
#pragma once

#include <glm/vec2.hpp>

namespace panelscope::ui {

struct Size {
  int width = 0;
  int height = 0;

  [[nodiscard]] bool empty() const { return width <= 0 || height <= 0; }
  bool operator==(const Size&) const = default;
};

using Point = glm::dvec2;

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  [[nodiscard]] int right() const { return x + width; }
  [[nodiscard]] int bottom() const { return y + height; }
  [[nodiscard]] bool empty() const { return width <= 0 || height <= 0; }
  [[nodiscard]] bool contains(Point point) const {
    return point.x >= x && point.x < right() && point.y >= y && point.y < bottom();
  }
  bool operator==(const Rect&) const = default;
};

/// How large the overlay is drawn.
struct Density {
  /// Drawable pixels for each unit of the window system, in which the mouse and ImGui count.
  float pixels_per_unit = 1;
  /// Such units for each pixel of an ordinary screen. A system that counts in pixels puts it all here.
  float magnification = 1;

  [[nodiscard]] float total() const { return pixels_per_unit * magnification; }
  bool operator==(const Density&) const = default;
};

}  // namespace panelscope::ui
