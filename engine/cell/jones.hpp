// Light at normal incidence through polarizer, crystal, compensator and analyzer, by Jones calculus.
#pragma once

#include <array>

#include "engine/cell/cell_spec.hpp"
#include "engine/cell/director.hpp"

namespace panelscope::cell {

class JonesStack {
 public:
  JonesStack(const CellSpec& spec, const Profile& profile);

  /// Between ideal polarizers; 1 is all that the first one passes.
  [[nodiscard]] double transmittance(double wavelength_nm) const;

 private:
  /// One layer of crystal, with its slow axis at an angle a.
  struct Retarder {
    double retardation_nm = 0;
    double cos_2a = 1;
    double sin_2a = 0;
  };

  CellSpec spec_;
  std::array<Retarder, kLayers> layers_;
};

}  // namespace panelscope::cell
