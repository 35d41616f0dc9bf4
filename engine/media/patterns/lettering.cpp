#include "engine/media/patterns/lettering.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <string>

// Needs <cmath> before it.
#include <stb_easy_font.h>

namespace panelscope::drawing {
namespace {

// Glyphs are drawn with y upwards: the baseline is at 0, small letters reach 2, and tall ones 3.
using Stroke = std::vector<Point>;
constexpr double glyph_gap = 0.72;
constexpr double pen_width = 0.36;

/// Anticlockwise from the right for rising angles.
Stroke arc(Point middle, double radius_x, double radius_y, double from_deg, double to_deg) {
  constexpr int pieces = 32;
  Stroke points;
  for (int i = 0; i <= pieces; ++i) {
    const double angle = std::lerp(from_deg, to_deg, 1.0 * i / pieces) * std::numbers::pi / 180;
    points.push_back({middle.x + radius_x * std::cos(angle), middle.y + radius_y * std::sin(angle)});
  }
  return points;
}

Stroke stem(double x, double from_y, double to_y) { return {{x, from_y}, {x, to_y}}; }
Stroke bowl(double from_deg = 0, double to_deg = 360) { return arc({1, 1}, 1, 1, from_deg, to_deg); }

Stroke then(Stroke stroke, Point end) {
  stroke.push_back(end);
  return stroke;
}

Stroke arch(double left, double radius) {
  return then(arc({left + radius, 2 - radius}, radius, radius, 180, 0), {left + 2 * radius, 0});
}

std::vector<Stroke> glyph(char character) {
  switch (character) {
    case 'a': return {bowl(), stem(2, 0, 2)};
    case 'c': return {bowl(45, 315)};
    case 'd': return {bowl(), stem(2, 0, 3)};
    case 'e': return {then(bowl(320, 0), {0, 1})};
    case 'i': return {stem(0, 0, 2), stem(0, 2.75, 2.85)};
    case 'l': return {stem(0, 0, 3)};
    case 'm': return {stem(0, 0, 2), arch(0, 0.7), arch(1.4, 0.7)};
    case 'n': return {stem(0, 0, 2), arch(0, 0.88)};
    case 'o': return {bowl()};
    case 'p': return {bowl(), stem(0, -1, 2)};
    case 's': return {arc({0.72, 1.5}, 0.66, 0.5, 25, 270), arc({0.72, 0.5}, 0.72, 0.5, 90, -155)};
    case 't': return {stem(0.45, 0, 2.7), {{0, 2}, {1.1, 2}}};
    case 'u': return {then(arc({0.88, 0.88}, 0.88, 0.88, 360, 180), {0, 2}), stem(1.76, 0, 2)};
    case 'x': return {{{0, 0}, {1.6, 2}}, {{0, 2}, {1.6, 0}}};
    case '0': return {arc({0.85, 1.4}, 0.85, 1.4, 0, 360)};
    case '1': return {{{0, 2.3}, {0.7, 2.8}, {0.7, 0}}};
    case '2': return {then(arc({0.8, 2}, 0.8, 0.8, 165, -35), {0, 0}), {{0, 0}, {1.65, 0}}};
    case '3': return {arc({0.8, 2.15}, 0.7, 0.65, 160, -90), arc({0.8, 0.75}, 0.82, 0.75, 90, -160)};
    case '4': return {{{1.35, 0}, {1.35, 2.8}, {0, 0.75}, {1.8, 0.75}}};
    case '5': return {then(arc({0.75, 0.9}, 0.9, 0.9, -145, 130), {0.35, 2.8}), {{0.35, 2.8}, {1.5, 2.8}}};
    case '6': return {then(arc({0.85, 0.85}, 0.85, 0.85, 510, 150), {1.1, 2.8})};
    case '7': return {{{0, 2.8}, {1.6, 2.8}, {0.5, 0}}};
    case '8': return {arc({0.82, 2.17}, 0.68, 0.63, 0, 360), arc({0.82, 0.77}, 0.82, 0.77, 0, 360)};
    case '9': return {then(arc({0.85, 1.95}, 0.85, 0.85, 330, -30), {0.6, 0})};
    default: return {};
  }
}

double glyph_width(char character) {
  double right = 0;
  for (const Stroke& stroke : glyph(character))
    right = std::max(right, std::ranges::max(stroke, {}, [](Point point) { return point.x; }).x);
  return right;
}

double word_width(std::string_view text) {
  double width = -glyph_gap;
  for (const char character : text) width += glyph_width(character) + glyph_gap;
  return width;
}

double distance_to_strokes(Point point, const std::vector<Stroke>& strokes) {
  double least = HUGE_VAL;
  for (const Stroke& stroke : strokes) {
    for (std::size_t i = 1; i < stroke.size(); ++i)
      least = std::min(least, distance_to_segment(point, stroke[i - 1], stroke[i]));
  }
  return least;
}

bool draw_pixel_label(Canvas& canvas, std::string text, const Rect& box, const Color& color) {
  constexpr int font_height = 7;
  const int width = stb_easy_font_width(text.data()) - 1;
  if (width > box.width() - 2 || font_height > box.height()) return false;

  // The font gives each stroke as a rectangle: four corners, clockwise from the top left.
  struct Corner {
    float x, y, z;
    std::uint32_t color;
  };
  std::vector<std::array<Corner, 4>> strokes(16 * text.size());
  const int left = box.left + (box.width() - width) / 2;
  const int top = box.top + (box.height() - font_height) / 2;
  strokes.resize(stb_easy_font_print(left, top, text.data(), nullptr, strokes.data(),
                                     static_cast<int>(std::span(strokes).size_bytes())));
  for (const auto& corners : strokes) {
    canvas.fill({static_cast<int>(corners[0].x), static_cast<int>(corners[0].y),
                 static_cast<int>(corners[2].x), static_cast<int>(corners[2].y)},
                color);
  }
  return true;
}

}  // namespace

void draw_word(Canvas& canvas, std::string_view text, Point middle, double x_height, const Color& color) {
  const double unit = x_height / 2;
  Point origin{middle.x - unit * word_width(text) / 2, middle.y + unit};
  for (const char character : text) {
    const std::vector<Stroke> strokes = glyph(character);
    const double width = unit * glyph_width(character);
    const auto outside = [&](Point point) {
      const Point local{(point.x - origin.x) / unit, (origin.y - point.y) / unit};
      return unit * (distance_to_strokes(local, strokes) - pen_width / 2);
    };
    const Rect area =
        canvas.around({origin.x, origin.y + unit}, {origin.x + width, origin.y - 3 * unit}, unit * pen_width);
    canvas.shape(area, outside, [&](Point) { return color; });
    origin.x += width + unit * glyph_gap;
  }
}

bool draw_label(Canvas& canvas, std::string_view text, const Rect& box, const Color& color) {
  const double box_width = box.width() * canvas.pixel_aspect();
  const double x_height = std::min(0.32 * box.height(), 2 * 0.8 * box_width / (word_width(text) + pen_width));
  if (x_height < least_x_height * canvas.pixel_aspect())
    return draw_pixel_label(canvas, std::string(text), box, color);
  const Point middle = canvas.centre(box);
  draw_word(canvas, text, {middle.x, middle.y + x_height / 5}, x_height, color);
  return true;
}

}  // namespace panelscope::drawing
