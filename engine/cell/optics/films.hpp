// The retarders between a cell and its polarizers, as a list of thin uniaxial layers.
#pragma once

#include <vector>

#include "engine/cell/modes/director.hpp"

namespace panelscope::cell {

struct FilmLayer {
  Director axis;
  /// Birefringence times thickness, at 550 nm. It is negative for discs.
  double retardation_nm = 0;
};

/// Each in the order in which the light passes them.
struct FilmStack {
  std::vector<FilmLayer> before_cell;
  std::vector<FilmLayer> after_cell;
};

FilmStack film_stack(const CellSpec& spec, const Films& films);

/// The unit vector at these angles from x, toward y, and from the plane of the glass.
Director axis_at(double azimuth_deg, double elevation_deg = 0);

}  // namespace panelscope::cell
