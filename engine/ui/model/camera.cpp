#include "engine/ui/model/camera.hpp"

#include <algorithm>
#include <cmath>

namespace panelscope::ui {
namespace {

constexpr std::array kZooms{0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};

/// Along one axis: where the image starts in the area, its length, and how much lies before it unseen.
struct AxisStretch {
  int start = 0;
  int length = 0;
  int hidden = 0;
};

AxisStretch stretch_of(int full, int room, double center) {
  if (full <= room) return {(room - full) / 2, full, 0};
  return {0, room, std::clamp(static_cast<int>(std::lround(center - room / 2.0)), 0, full - room)};
}

/// The glass's width on the screen. Where the subpixels do not show, a pixel that is nearly a whole number
/// wide is made so, since resampling would draw false bands across a fine pattern.
int width_at(const Panel::Glass& glass, int zoom) {
  const double wide = zoom * glass.pixel_aspect;
  const bool snaps = zoom < kSubpixelZoom && std::abs(std::round(wide) / wide - 1) <= 0.12;
  return static_cast<int>(std::lround(glass.columns * (snaps ? std::round(wide) : wide)));
}

}  // namespace

void Camera::frame(const Panel::Glass& glass, Rect area) {
  const bool other = glass != glass_;
  if (other) {
    zoom_.reset();
    whole_ = false;
  }
  glass_ = glass;
  area_ = area;
  if (other || (!zoom_ && zoom() == fitting_zoom())) center_ = {glass.columns / 2.0, glass.rows / 2.0};
}

int Camera::fitting_zoom() const {
  int zoom = area_.height / glass_.rows;
  while (zoom > 0 && width_at(glass_, zoom) > area_.width) --zoom;
  return zoom;
}

double Camera::fitting_scale() const {
  return std::min({1.0 * area_.width / glass_.shown_width(), 1.0 * area_.height / glass_.rows, 1.0});
}

int Camera::zoom() const {
  constexpr double kLeastShareToPan = 0.66;
  return zoom_.value_or(std::max(fitting_zoom(), !whole_ && fitting_scale() >= kLeastShareToPan ? 1 : 0));
}

void Camera::zoom_by(int steps, Point anchor) {
  const Placement before = placement();
  int zoom = before.zoom;
  for (; steps > 0 && zoom < kZooms.back(); --steps) zoom = *std::ranges::upper_bound(kZooms, zoom);
  for (; steps < 0 && zoom > 0; ++steps) zoom = *std::prev(std::ranges::lower_bound(kZooms, zoom));
  if (zoom == 0 && fitting_zoom() > 0) zoom = 1;
  if (zoom == fitting_zoom()) return fit();
  const Point held = before.on_glass(anchor);
  zoom_ = zoom;
  center_ = {held.x + (middle().x - anchor.x) / (1.0 * width_at(glass_, zoom) / glass_.columns),
             held.y + (middle().y - anchor.y) / zoom};
}

void Camera::pan(Point by) {
  const Viewport shown = placement().viewport;
  const auto moved = [](double center, double step, double seen, int all) {
    const double half = std::min<double>(seen, all) / 2;
    return std::clamp(std::clamp(center, half, all - half) - step, half, all - half);
  };
  center_ = {moved(center_.x, by.x * shown.pitch_x, shown.width * shown.pitch_x, glass_.columns),
             moved(center_.y, by.y * shown.pitch_y, shown.height * shown.pitch_y, glass_.rows)};
}

Placement Camera::placement() const {
  const int zoom = this->zoom();
  const int wide = glass_.shown_width();
  const double scale = zoom > 0 ? zoom : whole_ ? fitting_scale() : 1 / std::ceil(1 / fitting_scale());
  const Size full{
      zoom > 0 ? width_at(glass_, zoom) : std::max(1, static_cast<int>(std::lround(wide * scale))),
      std::max(1, static_cast<int>(std::lround(glass_.rows * scale)))};
  const double pitch_x = 1.0 * glass_.columns / full.width;
  const double pitch_y = 1.0 * glass_.rows / full.height;
  const AxisStretch across = stretch_of(full.width, area_.width, center_.x / pitch_x);
  const AxisStretch down = stretch_of(full.height, area_.height, center_.y / pitch_y);
  return {{area_.x + across.start, area_.y + down.start, across.length, down.length},
          {across.length, down.length, across.hidden * pitch_x, down.hidden * pitch_y, pitch_x, pitch_y,
           zoom >= kSubpixelZoom},
          zoom};
}

}  // namespace panelscope::ui
