#include "engine/analysis/diff/color_difference.hpp"

#include <numbers>

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

double squared(double value) { return value * value; }
double chroma(double a, double b) { return std::sqrt(a * a + b * b); }

/// From 0 for greys to 1 for strong colours.
double colorfulness(double mean_chroma) {
  constexpr double k25ToTheSeventh = 6103515625;
  const double seventh = squared(mean_chroma * squared(mean_chroma)) * mean_chroma;
  return std::sqrt(seventh / (seventh + k25ToTheSeventh));
}

/// CIEDE2000 stretches the a* axis near grey by this factor, 1 + G.
double a_stretch(const Lab& first, const Lab& second) {
  return 1.5 - 0.5 * colorfulness((chroma(first.a, first.b) + chroma(second.a, second.b)) / 2);
}

double weighted_lightness_step(const Lab& first, const Lab& second) {
  const double off_middle = squared((first.l + second.l) / 2 - 50);
  return (second.l - first.l) / (1 + 0.015 * off_middle / std::sqrt(20 + off_middle));
}

double hue_deg(double a, double b) {
  const double angle = std::atan2(b, a) / kRadiansPerDegree;
  return angle < 0 ? angle + 360 : angle;
}

}  // namespace

Lab lab_from_linear(const LinearRgb& rgb) {
  const double x = lightness((0.4124 * rgb.r + 0.3576 * rgb.g + 0.1805 * rgb.b) / 0.9505);
  const double y = lightness(luminance(rgb));
  const double z = lightness((0.0193 * rgb.r + 0.1192 * rgb.g + 0.9505 * rgb.b) / 1.089);
  return {y, 500.0 / 116 * (x - y), 200.0 / 116 * (y - z)};
}

double ciede2000(const Lab& first, const Lab& second) {
  const double stretch = a_stretch(first, second);
  const double c1 = chroma(stretch * first.a, first.b);
  const double c2 = chroma(stretch * second.a, second.b);
  const double h1 = hue_deg(stretch * first.a, first.b);
  const double h2 = hue_deg(stretch * second.a, second.b);
  // Hues are compared and averaged the short way round. If either colour is grey, the hue term is 0 whatever
  // its angle.
  const bool wraps = std::abs(h2 - h1) > 180;
  const double turn = wraps ? h2 - h1 - std::copysign(360, h2 - h1) : h2 - h1;
  const double hue = std::fmod((h1 + h2) / 2 + (wraps ? 180 : 0), 360);
  const double mean_chroma = (c1 + c2) / 2;

  const auto cosine = [](double degrees) { return std::cos(degrees * kRadiansPerDegree); };
  const double hue_weight = 1 - 0.17 * cosine(hue - 30) + 0.24 * cosine(2 * hue) +
                            0.32 * cosine(3 * hue + 6) - 0.20 * cosine(4 * hue - 63);
  const double chroma_step = (c2 - c1) / (1 + 0.045 * mean_chroma);
  const double hue_step = 2 * std::sqrt(c1 * c2) * std::sin(turn / 2 * kRadiansPerDegree) /
                          (1 + 0.015 * mean_chroma * hue_weight);
  const double blue_rotation = -2 * colorfulness(mean_chroma) *
                               std::sin(60 * std::exp(-squared((hue - 275) / 25)) * kRadiansPerDegree);
  return std::sqrt(squared(weighted_lightness_step(first, second)) + squared(chroma_step) +
                   squared(hue_step) + blue_rotation * chroma_step * hue_step);
}

bool ciede2000_may_exceed(const Lab& first, const Lab& second, double limit) {
  // The steps in chroma and hue add up, as squares, to the step in the a*b* plane. No hue has a weight
  // below 0.36, and the rotation adds at most sin 60 degrees of the sum.
  const double stretch = a_stretch(first, second);
  const double mean_chroma = (chroma(stretch * first.a, first.b) + chroma(stretch * second.a, second.b)) / 2;
  const double in_plane = (squared(stretch * (second.a - first.a)) + squared(second.b - first.b)) /
                          squared(1 + 0.015 * 0.36 * mean_chroma);
  return squared(weighted_lightness_step(first, second)) + (1 + 0.87 * colorfulness(mean_chroma)) * in_plane >
         squared(limit);
}

}  // namespace panelscope
