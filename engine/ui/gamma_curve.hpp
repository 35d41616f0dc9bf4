// What a TFT panel's references make of each code, on flat grey whose pixels charge fully and are at
// rest. It is quick enough to follow a slider; charging and leakage are left to the meters.
#pragma once

#include <vector>

#include "engine/glass/model.hpp"

namespace panelscope::ui {

/// Each by code. Empty for a passive matrix.
struct GammaCurve {
  std::vector<Volts> positive_v;
  std::vector<Volts> negative_v;
  /// Both relative to the last code's.
  std::vector<double> luminance;
  std::vector<double> target;
};

GammaCurve gamma_curve(const GlassModel& model);

}  // namespace panelscope::ui
