// Light through polarizer, films, crystal, compensator and analyzer, by the extended Jones calculus:
// each layer's exact phase difference for this ray, on the axes of its director as the ray sees it.
// Reflections are left out.
#pragma once

#include <vector>

#include "engine/cell/cell_spec.hpp"
#include "engine/cell/optics/films.hpp"

namespace panelscope::cell {

/// The direction of the light in air, as the x and y of its unit vector in the frame of `Director`.
struct Ray {
  double x = 0;
  double y = 0;

  /// Toward a viewer. Unless it is mounted otherwise, the cell lies so that the crystal's middle layer rises
  /// toward the bottom edge.
  static Ray toward(const CellSpec& spec, const OpticsSpec& optics);
};

class JonesStack {
 public:
  JonesStack(const CellSpec& spec, const Profile& profile, Ray ray = {}, const FilmStack& films = {});

  /// Between ideal polarizers; 1 is all that the first one passes.
  [[nodiscard]] double transmittance(double wavelength_nm) const;

 private:
  /// One layer of crystal or film, with its axis at an angle a.
  struct Retarder {
    double retardation_nm = 0;
    double cos_2a = 1;
    double sin_2a = 0;
  };
  /// A slice of the compensator.
  struct Helix {
    double retardation_nm = 0;
    double twist_rad = 0;
  };

  std::vector<Retarder> layers_;
  std::vector<Helix> film_;
  /// All angles are across the ray. The last two count from the axes that the light is on by then.
  double polarizer_rad_ = 0;
  double film_rad_ = 0;
  double analyzer_rad_ = 0;
};

}  // namespace panelscope::cell
