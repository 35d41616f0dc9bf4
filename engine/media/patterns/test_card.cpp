#include "engine/media/patterns/test_card.hpp"

#include <cmath>
#include <numbers>

#include "engine/media/patterns/lettering.hpp"
#include "engine/media/patterns/signals.hpp"
#include "engine/media/patterns/sunset.hpp"

namespace panelscope::drawing {
namespace {

constexpr Color plate = gray(24);
constexpr Color caption = gray(232);
constexpr Color amber{255, 176, 48};
constexpr int frames_a_turn = 120;

/// The card is laid out in square cells counted from its centre: 12 down, and 16 or more across.
class CardLayout {
 public:
  explicit CardLayout(const PictureFormat& format)
      : aspect_(format.pixel_aspect),
        centre_{format.width * aspect_ / 2.0, format.height / 2.0},
        cell_(std::min(centre_.x / 8, centre_.y / 6)),
        side_(std::floor(2 * centre_.x / cell_ + 0.01) / 2 - 1) {}

  /// In pixel heights.
  [[nodiscard]] double cell() const { return cell_; }
  /// How many cells the content reaches to the left and right.
  [[nodiscard]] double side() const { return side_; }

  [[nodiscard]] Point point(double x, double y) const {
    return {centre_.x + x * cell_, centre_.y + y * cell_};
  }
  [[nodiscard]] int column(double x) const { return static_cast<int>(std::lround(point(x, 0).x / aspect_)); }
  [[nodiscard]] int row(double y) const { return static_cast<int>(std::lround(point(0, y).y)); }
  [[nodiscard]] Rect rect(double left, double top, double right, double bottom) const {
    return {column(left), row(top), column(right), row(bottom)};
  }
  /// Larger by a number of cells on each side, and by a pixel at least.
  [[nodiscard]] Rect grown(const Rect& area, double cells) const {
    const int across = std::max(1, static_cast<int>(cells * cell_ / aspect_));
    const int down = std::max(1, static_cast<int>(cells * cell_));
    return {area.left - across, area.top - down, area.right + across, area.bottom + down};
  }

  [[nodiscard]] Rect lane(int index) const { return rect(-side_, 3 + index / 2.0, side_, 3.5 + index / 2.0); }
  [[nodiscard]] Point dial() const { return point(side_ - 1, 1.5); }

 private:
  double aspect_;
  Point centre_;
  double cell_;
  double side_;
};

/// Clockwise from the top.
Point on_circle(Point middle, double radius, double turns) {
  const double angle = 2 * std::numbers::pi * turns;
  return {middle.x + radius * std::sin(angle), middle.y - radius * std::cos(angle)};
}

void draw_plate(Canvas& canvas, const CardLayout& layout, const Rect& area) {
  canvas.fill(layout.grown(area, 0.05), plate);
}

void draw_ground(Canvas& canvas, const CardLayout& layout) {
  const Rect whole = canvas.whole();
  const int pen = std::max(1, static_cast<int>(layout.cell() / 64));
  const int reach =
      static_cast<int>(std::max(canvas.centre(whole).x, canvas.centre(whole).y) / layout.cell());
  canvas.fill(whole, mid_gray);
  for (int i = -reach; i <= reach; ++i) {
    const int x = layout.column(i) - pen / 2;
    const int y = layout.row(i - 0.5) - pen / 2;
    canvas.fill({x, 0, x + pen, whole.bottom}, gray(152));
    canvas.fill({0, y, whole.right, y + pen}, gray(152));
  }

  const Rect rim = layout.grown({}, 0.1);
  for (int i = -reach - 1; i <= reach + 1; ++i) {
    const Rect dash = layout.rect(i, i - 0.5, i + 1, i + 0.5);
    const Color color = i % 2 == 0 ? white : black;
    canvas.fill({dash.left, 0, dash.right, rim.bottom}, color);
    canvas.fill({dash.left, whole.bottom - rim.bottom, dash.right, whole.bottom}, color);
    canvas.fill({0, dash.top, rim.right, dash.bottom}, color);
    canvas.fill({whole.right - rim.right, dash.top, whole.right, dash.bottom}, color);
  }
}

void draw_top_strip(Canvas& canvas, const CardLayout& layout) {
  const double side = layout.side();
  draw_plate(canvas, layout, layout.rect(-side, -5.5, side, -4));
  draw_bars(canvas, layout.rect(-side, -5.5, side, -4.5));
  draw_steps(canvas, layout.rect(-side, -4.5, side, -4), 16);
}

void draw_emblem(Canvas& canvas, const CardLayout& layout) {
  const Point middle = layout.point(0, -0.5);
  const double cell = layout.cell();
  canvas.disc(middle, 3.1 * cell, plate);
  canvas.disc(middle, 3.05 * cell, white);
  draw_sunset(canvas, middle, 2.98 * cell);
  const double x_height = 0.35 * cell;
  if (x_height >= least_x_height * canvas.pixel_aspect()) {
    draw_word(canvas, "panelscope", layout.point(0, 0.95), x_height, white);
  } else {
    // The pixel font may be wider than the disc, so it gets a banner.
    const Rect banner = layout.rect(-3.2, 0.65, 3.2, 1.3);
    canvas.fill(layout.grown(banner, 0), white);
    canvas.fill(banner, plate);
    draw_label(canvas, "panelscope", banner, white);
  }
  const Rect whole = canvas.whole();
  draw_label(canvas, std::to_string(whole.width()) + " x " + std::to_string(whole.height()),
             layout.rect(-1.7, 1.45, 1.7, 2.05), {255, 176, 128});
}

void draw_inversion_patches(Canvas& canvas, const CardLayout& layout) {
  const double left = -layout.side();
  draw_plate(canvas, layout, layout.rect(left, -3.5, left + 2, 2.5));
  double top = -3.5;
  for (const Scheme scheme : {Scheme::dot, Scheme::line, Scheme::column}) {
    draw_inversion(canvas, layout.rect(left, top, left + 2, top + 1.4), scheme);
    const Rect label = layout.rect(left, top + 1.4, left + 2, top + 2);
    if (!draw_label(canvas, scheme_names[scheme], label, caption))
      draw_label(canvas, scheme_names[scheme].substr(0, 3), label, caption);
    top += 2;
  }
}

void draw_bursts_and_dial(Canvas& canvas, const CardLayout& layout) {
  const double left = layout.side() - 2;
  draw_plate(canvas, layout, layout.rect(left, -3.5, left + 2, 2.5));
  for (int pixels = 1; pixels <= 4; ++pixels) {
    const double top = -4.5 + pixels;
    const Rect upright = layout.rect(left + 0.6, top, left + 1.35, top + 0.9);
    const Rect level = layout.rect(left + 1.43, top, left + 2, top + 0.9);
    canvas.paint(upright, [&](int x, int) { return (x - upright.left) / pixels % 2 == 0 ? white : black; });
    canvas.paint(level, [&](int, int y) { return (y - level.top) / pixels % 2 == 0 ? white : black; });
    draw_label(canvas, std::to_string(pixels), layout.rect(left - 0.1, top + 0.15, left + 0.65, top + 0.75),
               caption);
  }

  const double cell = layout.cell();
  canvas.disc(layout.dial(), 0.92 * cell, gray(56));
  for (int hour = 0; hour < 12; ++hour) {
    canvas.line(on_circle(layout.dial(), (hour % 3 == 0 ? 0.68 : 0.76) * cell, hour / 12.0),
                on_circle(layout.dial(), 0.84 * cell, hour / 12.0), 0.035 * cell, caption);
  }
}

/// Six levels, four codes apart, in two rows, each with its code where there is room.
void draw_near_levels(Canvas& canvas, const CardLayout& layout, double left, int first, const Color& ink) {
  for (int i = 0; i < 6; ++i) {
    const int row = i / 3;
    const Rect patch = layout.rect(left, 4.3 + 0.6 * row, left + 2, 4.9 + 0.6 * row).column(i % 3, 3);
    canvas.fill(patch, gray(first + 4 * i));
    const int margin = patch.height() / 6;
    const Rect label{patch.left, patch.top + margin, patch.right, patch.bottom - margin};
    if (label.width() >= 24) draw_label(canvas, std::to_string(first + 4 * i), label, ink);
  }
}

void draw_bottom_strips(Canvas& canvas, const CardLayout& layout) {
  const double side = layout.side();
  draw_plate(canvas, layout, layout.rect(-side, 3, side, 4));
  canvas.fill(layout.lane(0), black);
  canvas.fill(layout.lane(1), gray(208));

  draw_plate(canvas, layout, layout.rect(-side, 4.3, side, 5.5));
  draw_near_levels(canvas, layout, -side, 0, gray(136));
  draw_near_levels(canvas, layout, side - 2, 235, gray(112));
  constexpr std::array<Color, 4> colors{{white, {255, 0, 0}, {0, 255, 0}, {0, 0, 255}}};
  for (int i = 0; i < 4; ++i)
    draw_ramp(canvas, layout.rect(2.05 - side, 4.3 + 0.3 * i, side - 2.05, 4.6 + 0.3 * i), colors[i]);
}

class TestCard final : public PictureSource {
 public:
  explicit TestCard(const PictureFormat& format)
      : layout_(format), aspect_(format.pixel_aspect), still_(format.width, format.height) {
    const Workers workers;
    Canvas canvas(still_, aspect_, &workers);
    draw_ground(canvas, layout_);
    draw_top_strip(canvas, layout_);
    draw_emblem(canvas, layout_);
    draw_inversion_patches(canvas, layout_);
    draw_bursts_and_dial(canvas, layout_);
    draw_bottom_strips(canvas, layout_);
    shown_ = still_;
  }

  const Picture& picture(std::int64_t frame) override {
    Canvas canvas(shown_, aspect_);
    for (const Rect& area : moved_) canvas.restore(area, still_);
    moved_.clear();
    draw_boxes(canvas, 0, {white, mid_gray, amber}, frame);
    draw_boxes(canvas, 1, {black, mid_gray, {32, 96, 224}}, frame);
    draw_hand(canvas, frame);
    return shown_;
  }

 private:
  /// Boxes move by whole pixels, so that their edges stay sharp, and twice as fast in the second lane.
  void draw_boxes(Canvas& canvas, int index, const std::array<Color, 3>& colors, std::int64_t frame) {
    const Rect lane = layout_.lane(index);
    if (lane.width() <= 0) return;
    const int width = layout_.column(0.75) - layout_.column(0);
    const int margin = lane.height() / 8;
    const int pixels_a_frame = (index + 1) * std::max(1, width / 12);
    const auto travelled = static_cast<int>(frame % lane.width() * pixels_a_frame % lane.width());
    for (int i = 0; i < 3; ++i) {
      const int start = lane.left + (travelled + lane.width() * (4 * i + 2 * index + 1) / 12) % lane.width();
      for (const int left : {start, start - lane.width()}) {
        moved_.push_back({std::max(left, lane.left), lane.top + margin, std::min(left + width, lane.right),
                          lane.bottom - margin});
        canvas.fill(moved_.back(), colors[i]);
      }
    }
  }

  void draw_hand(Canvas& canvas, std::int64_t frame) {
    const double cell = layout_.cell();
    const Point hub = layout_.dial();
    const Point tip = on_circle(hub, 0.72 * cell, 0.125 + 1.0 * (frame % frames_a_turn) / frames_a_turn);
    const double thickness = std::max(1.5, 0.08 * cell);
    canvas.line(hub, tip, thickness, amber);
    canvas.disc(hub, 1.3 * thickness, amber);
    moved_.push_back(canvas.around(hub, tip, 1.3 * thickness));
  }

  CardLayout layout_;
  double aspect_;
  Picture still_;
  Picture shown_;
  /// Where `shown_` differs from `still_`.
  std::vector<Rect> moved_;
};

}  // namespace

std::unique_ptr<PictureSource> open_test_card(const PictureFormat& format) {
  return std::make_unique<TestCard>(format);
}

}  // namespace panelscope::drawing
