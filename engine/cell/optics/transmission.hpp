// What a subpixel passes toward a viewer, by wavelength: its domains side by side, between films and leaking
// polarizers.
#pragma once

#include "engine/cell/cell.hpp"
#include "engine/cell/optics/jones.hpp"
#include "engine/cell/optics/spectra.hpp"

namespace panelscope::cell {

class Transmission {
 public:
  /// Toward the viewer of `optics`. `cell` must outlive it.
  Transmission(const Cell& cell, const OpticsSpec& optics);

  /// 1 is all that the first polarizer passes.
  [[nodiscard]] Spectrum at(double state) const;

 private:
  [[nodiscard]] Spectrum between_ideal_polarizers(double state) const;

  const Cell& cell_;
  OpticsSpec optics_;
  Ray ray_;
  FilmStack films_;
  /// Between ideal polarizers.
  Spectrum walls_{};
};

}  // namespace panelscope::cell
