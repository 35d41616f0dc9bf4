// Drawing on a picture: exact rectangles in pixels, and smooth shapes in the units of the glass.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "engine/base/picture.hpp"
#include "engine/base/workers.hpp"

namespace panelscope::drawing {

/// sRGB from 0 to 255.
using Color = glm::dvec3;

constexpr Color gray(double level) { return {level, level, level}; }
inline constexpr Color black = gray(0);
inline constexpr Color mid_gray = gray(128);
inline constexpr Color white = gray(255);

/// `from` at a share of 0 or less, and `to` at 1 or more.
inline Color fade(const Color& from, const Color& to, double share) {
  return from + std::clamp(share, 0.0, 1.0) * (to - from);
}

/// Whole pixels; `right` and `bottom` lie just outside.
struct Rect {
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;

  [[nodiscard]] int width() const { return right - left; }
  [[nodiscard]] int height() const { return bottom - top; }
  /// One of `count` parts side by side.
  [[nodiscard]] Rect column(int index, int count) const {
    return {left + width() * index / count, top, left + width() * (index + 1) / count, bottom};
  }
};

/// A place on the glass, in pixel heights from the top left corner.
using Point = glm::dvec2;

double distance_to_segment(Point point, Point from, Point to);

/// Clips all that it draws to the picture, which must outlive it.
class Canvas {
 public:
  /// With `workers`, the rows of a shape are drawn side by side.
  Canvas(Picture& picture, double pixel_aspect, const Workers* workers = nullptr)
      : picture_(&picture), aspect_(pixel_aspect), workers_(workers) {}

  [[nodiscard]] double pixel_aspect() const { return aspect_; }
  [[nodiscard]] Rect whole() const { return {0, 0, picture_->width, picture_->height}; }
  [[nodiscard]] Point centre(const Rect& area) const {
    return {aspect_ * (area.left + area.right) / 2.0, (area.top + area.bottom) / 2.0};
  }
  /// The pixels that a smooth shape within `margin` of the box between two points can touch.
  [[nodiscard]] Rect around(Point a, Point b, double margin) const;

  void fill(const Rect& area, const Color& color);
  /// Copies an area from a picture of the same size.
  void restore(const Rect& area, const Picture& original);
  void disc(Point middle, double radius, const Color& color);
  /// With round ends.
  void line(Point from, Point to, double thickness, const Color& color);

  /// Sets each pixel to `color_at(x, y)`.
  template <class ColorAt>
  void paint(const Rect& area, const ColorAt& color_at) {
    const Rect visible = clipped(area);
    for (int y = visible.top; y < visible.bottom; ++y) {
      for (int x = visible.left; x < visible.right; ++x) blend(x, y, color_at(x, y), 1);
    }
  }

  /// Draws, antialiased and in `color_at(point)`, where the distance `outside(point)` is negative.
  template <class Distance, class ColorAt>
  void shape(const Rect& area, const Distance& outside, const ColorAt& color_at) {
    const Rect visible = clipped(area);
    // A wide pixel is sampled as several that are nearly square.
    const int parts = std::max(1, static_cast<int>(std::lround(aspect_)));
    each_row(visible, [&](int y) {
      for (int x = visible.left; x < visible.right; ++x) {
        double cover = 0;
        for (int part = 0; part < parts; ++part)
          cover += std::clamp(0.5 - outside(Point{x * aspect_ + (part + 0.5) * aspect_ / parts, y + 0.5}),
                              0.0, 1.0);
        if (cover > 0) blend(x, y, color_at(Point{(x + 0.5) * aspect_, y + 0.5}), cover / parts);
      }
    });
  }

 private:
  [[nodiscard]] Rect clipped(const Rect& area) const;
  void each_row(const Rect& area, const std::function<void(int)>& draw) const;
  void blend(int x, int y, const Color& color, double cover);

  Picture* picture_;
  double aspect_;
  const Workers* workers_;
};

}  // namespace panelscope::drawing
