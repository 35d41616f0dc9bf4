#include "engine/media/patterns/canvas.hpp"

#include <cmath>

namespace panelscope::drawing {

double distance_to_segment(Point point, Point from, Point to) {
  const Point span = to - from;
  const double along = glm::dot(point - from, span) / (glm::dot(span, span) + 1e-12);
  return glm::distance(point, from + std::clamp(along, 0.0, 1.0) * span);
}

Rect Canvas::around(Point a, Point b, double margin) const {
  const auto pixel = [](double place) { return static_cast<int>(std::floor(place)); };
  return {pixel((std::min(a.x, b.x) - margin) / aspect_) - 1, pixel(std::min(a.y, b.y) - margin) - 1,
          pixel((std::max(a.x, b.x) + margin) / aspect_) + 2, pixel(std::max(a.y, b.y) + margin) + 2};
}

void Canvas::fill(const Rect& area, const Color& color) {
  const Rect visible = clipped(area);
  if (visible.height() == 0) return;
  for (int x = visible.left; x < visible.right; ++x) blend(x, visible.top, color, 1);
  const auto first = picture_->row(visible.top).subspan(3 * visible.left, 3 * visible.width());
  for (int y = visible.top + 1; y < visible.bottom; ++y)
    std::ranges::copy(first, picture_->row(y).begin() + 3 * visible.left);
}

void Canvas::restore(const Rect& area, const Picture& original) {
  const Rect visible = clipped(area);
  for (int y = visible.top; y < visible.bottom; ++y) {
    std::ranges::copy(original.row(y).subspan(3 * visible.left, 3 * visible.width()),
                      picture_->row(y).begin() + 3 * visible.left);
  }
}

void Canvas::disc(Point middle, double radius, const Color& color) {
  line(middle, middle, 2 * radius, color);
}

void Canvas::line(Point from, Point to, double thickness, const Color& color) {
  shape(
      around(from, to, thickness / 2),
      [=](Point point) { return distance_to_segment(point, from, to) - thickness / 2; },
      [=](Point) { return color; });
}

Rect Canvas::clipped(const Rect& area) const {
  const int left = std::clamp(area.left, 0, picture_->width);
  const int top = std::clamp(area.top, 0, picture_->height);
  return {left, top, std::clamp(area.right, left, picture_->width),
          std::clamp(area.bottom, top, picture_->height)};
}

void Canvas::each_row(const Rect& area, const std::function<void(int)>& draw) const {
  if (workers_ != nullptr) return workers_->for_each(area.height(), [&](int row) { draw(area.top + row); });
  for (int y = area.top; y < area.bottom; ++y) draw(y);
}

void Canvas::blend(int x, int y, const Color& color, double cover) {
  for (int channel = 0; channel < 3; ++channel) {
    std::uint8_t& value = picture_->at(x, y, channel);
    value = static_cast<std::uint8_t>(std::lrint(value + cover * (color[channel] - value)));
  }
}

}  // namespace panelscope::drawing
