// The luminance of every grey, read from a picture of horizontal bands once it has come to rest.
#pragma once

#include <optional>

#include "engine/analysis/meters/patches.hpp"

namespace panelscope {

struct GammaReading {
  struct Level {
    int code = 0;
    int input = 0;  ///< The picture level, 0 to 255, that gives this code.
    /// With nominal white at 1.
    double luminance = 0;
    LinearRgb rgb{};
    /// L* less that of the target curve, both against the panel's own white.
    double lightness_error = 0;
    /// What inversion leaves across the crystal.
    Volts dc_v = 0;
  };

  /// One for each grey that the panel can show.
  std::vector<Level> levels;
  /// These two leave out the darkest eighth of the codes, where the black level rules. There is no gamma
  /// unless there are greys between black and white, and the light rises through them.
  std::optional<double> gamma;
  double mean_lightness_error = 0;
  /// What `gamma` would be if every grey lay on the target curve.
  double target_gamma = 0;
  double contrast = 0;
  /// The codes that are darker than the one before.
  std::vector<int> backward_steps;
  bool at_rest = true;
};

/// Starts the simulator cold.
GammaReading measure_gamma(Simulator& simulator, const Progress& progress = {});

}  // namespace panelscope
