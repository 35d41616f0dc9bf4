// The light of flat colours. Many are read at once, each as a horizontal band of one picture.
#pragma once

#include <array>
#include <span>

#include "engine/analysis/meters/photometer.hpp"

namespace panelscope {

/// A picture's levels of red, green and blue.
using Patch = std::array<int, 3>;

constexpr Patch grey_patch(int level) { return {level, level, level}; }

struct PatchReadings {
  /// With nominal white near 1.
  std::vector<LinearRgb> light;
  /// What inversion leaves across the crystal.
  std::vector<Volts> dc_v;
  bool at_rest = true;
};

/// The glass that is read: the middle third of every row.
Viewport patch_strip(const Panel& panel);

/// Each at rest, over a whole cycle of inversion and dithering. Starts the simulator cold.
PatchReadings read_patches(Simulator& simulator, std::span<const Patch> patches,
                           const Progress& progress = {});

/// The light of each of `after` at the end of its first frame, when the glass has rested on `before`.
std::vector<LinearRgb> read_first_frames(Simulator& simulator, std::span<const Patch> before,
                                         std::span<const Patch> after);

}  // namespace panelscope
