// Zoom and pan: which part of the glass shows, and where. A zoom is a whole number of screen pixels
// for each row, since any other makes moire of dot patterns.
#pragma once

#include "engine/glass/view.hpp"
#include "engine/ui/model/geometry.hpp"

namespace panelscope::ui {

constexpr int kSubpixelZoom = 6;

struct Placement {
  Rect target;
  Viewport viewport;
  int zoom = 0;  ///< 0 when the glass is shrunk to fit.

  /// In panel pixels.
  [[nodiscard]] Point on_glass(Point in_window) const {
    return {viewport.left + (in_window.x - target.x) * viewport.pitch_x,
            viewport.top + (in_window.y - target.y) * viewport.pitch_y};
  }
  [[nodiscard]] Point in_window(Point on_glass) const {
    return {target.x + (on_glass.x - viewport.left) / viewport.pitch_x,
            target.y + (on_glass.y - viewport.top) / viewport.pitch_y};
  }
};

class Camera {
 public:
  /// The glass and the room for it, which must not be empty. Another size of glass starts fitted, but so
  /// that no false bands show: at zoom 1 if most of it then shows, and else shrunk by a whole number.
  void frame(const Panel::Glass& glass, Rect area);

  /// The largest zoom that shows all of the glass; if there is none, it is shrunk.
  void fit() {
    zoom_.reset();
    whole_ = true;
  }
  void set_zoom(int zoom) { zoom_ = zoom; }
  /// Inwards if positive. What is under `anchor` stays there, as far as the edges of the glass allow.
  void zoom_by(int steps, Point anchor);
  void zoom_by(int steps) { zoom_by(steps, middle()); }
  void pan(Point by);

  [[nodiscard]] Placement placement() const;

 private:
  [[nodiscard]] int fitting_zoom() const;
  /// Image pixels for each row that show all of it, up to 1.
  [[nodiscard]] double fitting_scale() const;
  [[nodiscard]] int zoom() const;
  [[nodiscard]] Point middle() const { return {area_.x + area_.width / 2.0, area_.y + area_.height / 2.0}; }

  Panel::Glass glass_;
  Rect area_;
  std::optional<int> zoom_;
  /// Whether the user has asked to see all of it.
  bool whole_ = false;
  Point center_{};  ///< The panel pixel in the middle of the area.
};

}  // namespace panelscope::ui
