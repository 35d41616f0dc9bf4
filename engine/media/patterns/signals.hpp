// The test signals that fill a whole pattern or a patch of the test card.
#pragma once

#include "engine/base/names.hpp"
#include "engine/media/patterns/canvas.hpp"

namespace panelscope::drawing {

enum class Scheme { frame, line, column, dot, two_line };
inline constexpr Names<Scheme, 5> scheme_names{{"frame", "line", "column", "dot", "two-line"}};

/// Whether a subpixel has the polarity of the top left one. `dot` counts subpixels along the row.
constexpr bool shares_first_polarity(Scheme scheme, int dot, int y) {
  switch (scheme) {
    case Scheme::line: return y % 2 == 0;
    case Scheme::column: return dot % 2 == 0;
    case Scheme::dot: return (dot + y) % 2 == 0;
    case Scheme::two_line: return (dot + y / 2) % 2 == 0;
    case Scheme::frame: break;
  }
  return true;
}

/// Lights only the subpixels of one polarity, so that none of the other hides their flicker.
inline void draw_inversion(Canvas& canvas, const Rect& area, Scheme scheme) {
  canvas.paint(area, [=](int x, int y) {
    const auto level = [&](int channel) {
      return shares_first_polarity(scheme, 3 * x + channel, y) ? 128. : 0;
    };
    return Color{level(0), level(1), level(2)};
  });
}

/// The eight full colours in order of falling luminance.
inline void draw_bars(Canvas& canvas, const Rect& area) {
  constexpr std::array<Color, 8> colors{
      {white, {255, 255, 0}, {0, 255, 255}, {0, 255, 0}, {255, 0, 255}, {255, 0, 0}, {0, 0, 255}, black}};
  for (int i = 0; i < 8; ++i) canvas.fill(area.column(i, 8), colors[i]);
}

/// From black in the first column to `full` in the last.
inline void draw_ramp(Canvas& canvas, const Rect& area, const Color& full) {
  const double last = std::max(1, area.width() - 1);
  canvas.paint(area, [&](int x, int) { return fade(black, full, (x - area.left) / last); });
}

inline void draw_steps(Canvas& canvas, const Rect& area, int count) {
  for (int i = 0; i < count; ++i) canvas.fill(area.column(i, count), gray(255.0 * i / (count - 1)));
}

}  // namespace panelscope::drawing
