// The colours of white, black and the primaries, each on the whole glass, and of every grey.
#pragma once

#include "engine/analysis/meters/measurement.hpp"
#include "engine/base/colorimetry.hpp"

namespace panelscope {

/// Darker greys take on the colour of black, which no table can change.
constexpr int kDarkestNeutralLevel = 64;

struct ColorReading {
  LinearRgb white{};
  LinearRgb black{};
  /// Red, green and blue.
  std::array<LinearRgb, 3> primaries{};
  GammaReading greys;
  bool at_rest = true;
};

Primaries xy_of(const std::array<LinearRgb, 3>& primaries);
/// The largest distance in u'v' from white of any grey from `kDarkestNeutralLevel` up.
double grey_drift_uv(const GammaReading& greys);

/// The same as `measure color` gives it.
Measurement::Figure drift_figure(const GammaReading& greys);

/// Starts the simulator cold.
ColorReading measure_color(Simulator& simulator, const Progress& progress = {});
Measurement color_measurement(const Panel& panel, const ColorReading& reading);

}  // namespace panelscope
