// Places in the scene run from -1 to 1 across the disc, with y downwards.
#include "engine/media/patterns/sunset.hpp"

#include <array>
#include <cmath>
#include <vector>

namespace panelscope::drawing {
namespace {

constexpr Point sun{0.2, -0.1};
constexpr double sun_radius = 0.23;

struct Ridge {
  double y;
  double height;
  double waves;
  double phase;
  Color crest;
  Color valley;
};

/// From the farthest to the nearest. Haze lightens the far ones and the valleys.
constexpr std::array<Ridge, 4> ridges{{
    {0.00, 0.085, 3.9, 0.55, {196, 84, 118}, {250, 146, 112}},
    {0.11, 0.075, 3.1, 2.60, {124, 52, 120}, {204, 92, 124}},
    {0.21, 0.055, 2.7, 5.10, {62, 38, 104}, {122, 58, 126}},
    {0.30, 0.040, 2.1, 1.90, {24, 26, 72}, {6, 34, 52}},
}};

double ridge_y(const Ridge& ridge, double x) {
  const double angle = ridge.waves * x + ridge.phase;
  return ridge.y + ridge.height * (std::sin(angle) + 0.42 * std::sin(2.3 * angle + 1.3) +
                                   0.14 * std::sin(5.3 * angle + 0.4));
}

/// A Bezier curve through colour space, from the zenith to the horizon: it has no kink to pass for a band.
Color sky(double y) {
  std::array<Color, 6> points{
      {{10, 22, 84}, {20, 52, 160}, {120, 50, 190}, {255, 60, 120}, {255, 130, 60}, {255, 196, 96}}};
  for (std::size_t count = points.size() - 1; count > 0; --count) {
    for (std::size_t i = 0; i < count; ++i) points[i] = fade(points[i], points[i + 1], (y + 1) / 1.08);
  }
  return points[0];
}

using Skyline = std::array<double, ridges.size()>;

/// `pixel` is the height of a pixel in the scene, over which edges blend.
Color scene(Point point, double pixel, const Skyline& skyline, const Color& sky_color) {
  const double from_sun = glm::distance(point, sun) - sun_radius;
  const double glow = std::exp(-5 * std::max(from_sun, 0.0));
  Color color = fade(sky_color, {255, 206, 128}, 0.7 * glow);
  const Color sun_color = fade({255, 253, 232}, {255, 226, 140}, 0.5 + (point.y - sun.y) / (2 * sun_radius));
  color = fade(color, sun_color, 0.5 - from_sun / pixel);
  for (std::size_t i = 0; i < ridges.size(); ++i) {
    const Ridge& ridge = ridges[i];
    const double depth = point.y - skyline[i];
    if (depth < -pixel) continue;
    const Color ground = fade(ridge.crest, ridge.valley, 1 - std::exp(-4 * depth));
    color = fade(color, fade(ground, {255, 150, 96}, 0.3 * glow), 0.5 + depth / pixel);
  }
  return color;
}

}  // namespace

void draw_sunset(Canvas& canvas, Point middle, double radius) {
  const Rect area = canvas.around(middle, middle, radius);
  const double aspect = canvas.pixel_aspect();
  std::vector<Skyline> skylines(area.width());
  for (int x = area.left; x < area.right; ++x) {
    for (std::size_t i = 0; i < ridges.size(); ++i)
      skylines[x - area.left][i] = ridge_y(ridges[i], ((x + 0.5) * aspect - middle.x) / radius);
  }
  std::vector<Color> skies(area.height());
  for (int y = area.top; y < area.bottom; ++y) skies[y - area.top] = sky((y + 0.5 - middle.y) / radius);
  canvas.shape(
      area, [=](Point point) { return glm::distance(point, middle) - radius; },
      [&](Point point) {
        return scene({(point.x - middle.x) / radius, (point.y - middle.y) / radius}, 1 / radius,
                     skylines[static_cast<int>(point.x / aspect) - area.left],
                     skies[static_cast<int>(point.y) - area.top]);
      });
}

}  // namespace panelscope::drawing
