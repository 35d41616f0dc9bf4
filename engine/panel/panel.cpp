#include "engine/panel/panel.hpp"

#include <cmath>

#include "engine/base/color.hpp"

namespace panelscope {

double Panel::target_luminance(double level) const {
  return target.curve == TargetCurve::srgb ? linear_from_srgb(level) : std::pow(level, target.gamma);
}

}  // namespace panelscope
