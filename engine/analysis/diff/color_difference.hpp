// How different two colours look: CIELAB and CIEDE2000.
#pragma once

#include "engine/base/color.hpp"

namespace panelscope {

struct Lab {
  double l = 0;
  double a = 0;
  double b = 0;
};

/// Of linear sRGB, against its own white, D65.
Lab lab_from_linear(const LinearRgb& rgb);

/// About 1 is the least that the eye can tell side by side.
double ciede2000(const Lab& first, const Lab& second);

/// False only if `ciede2000` is at most `limit`. It takes no trigonometry.
bool ciede2000_may_exceed(const Lab& first, const Lab& second, double limit);

}  // namespace panelscope
