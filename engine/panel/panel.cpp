#include "engine/panel/panel.hpp"

#include <fmt/core.h>

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

/// The video stage bends its gamma curve at these input levels.
const chips::Ladder& video_ladder() {
  static const chips::Ladder ladder = [] {
    std::vector<chips::Ladder::Tap> taps;
    std::vector<double> spans;
    for (const int level : {0, 16, 32, 64, 96, 128, 160, 192, 224, 240, 255}) {
      if (!taps.empty()) spans.push_back(level - taps.back().node);
      taps.push_back({level, level});
    }
    return chips::even_ladder(8, false, taps, spans);
  }();
  return ladder;
}

}  // namespace

const chips::Ladder* Panel::ladder() const {
  return family() == chips::Family::analog_source ? &video_ladder() : source.chip->ladder;
}

std::vector<Inversion> Panel::inversions() const {
  using enum Inversion;
  if (passive()) return {n_line, line, frame, none};
  if (source.chip->alternates_columns()) return {dot, two_line, column};
  return {line, frame, none};
}

std::vector<std::string> Panel::data_pins() const {
  std::vector<std::string> pins;
  if (family() == chips::Family::analog_source) return pins;
  for (int lane = 0; lane < outputs_per_clock(); ++lane) {
    if (passive()) {
      pins.push_back(fmt::format("D{}", lane));
      continue;
    }
    for (int bit = 0; bit < ladder()->bits; ++bit) {
      pins.push_back(fmt::format("{}{}{}", "XYZ"[lane % 3], "AB"[lane / 3], bit));
    }
  }
  return pins;
}

double Panel::target_luminance(double level) const {
  return target.curve == TargetCurve::srgb ? linear_from_srgb(level) : std::pow(level, target.gamma);
}

}  // namespace panelscope
