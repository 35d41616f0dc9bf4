#include "engine/cell/optics/transmission.hpp"

#include <cmath>

namespace panelscope::cell {
namespace {

/// Under an in-plane field the second domain is the mirror image of the first. Otherwise the domains are
/// evenly turned about the normal.
Profile domain_profile(Profile profile, const CellSpec& spec, int domain, int domains) {
  const Director turn = axis_at(360.0 * domain / domains);
  for (Director& n : profile) {
    n = spec.field == FieldDirection::in_plane && domain == 1
            ? Director(n.x, -n.y, n.z)
            : Director(turn.x * n.x - turn.y * n.y, turn.y * n.x + turn.x * n.y, n.z);
  }
  return profile;
}

/// The light through crossed polarizers over that through parallel ones. Their dye fails toward the violet.
double crossed_leak(const OpticsSpec& optics, double wavelength_nm) {
  const double leak = 1 + (optics.blue_leak - 1) * std::exp((450 - wavelength_nm) / 40);
  return std::min(1.0, leak / optics.polarizer_contrast);
}

}  // namespace

Transmission::Transmission(const Cell& cell, const OpticsSpec& optics)
    : cell_(cell),
      optics_(optics),
      ray_(Ray::toward(cell.spec(), optics)),
      films_(film_stack(cell.spec(), optics.films)) {
  if (optics.wall_share > 0) walls_ = between_ideal_polarizers(0);
}

// Domains are far wider than a wavelength, so their intensities add, not their amplitudes.
Spectrum Transmission::between_ideal_polarizers(double state) const {
  const Profile profile = cell_.profile(state);
  Spectrum mean{};
  for (int domain = 0; domain < optics_.domains; ++domain) {
    const JonesStack stack(cell_.spec(), domain_profile(profile, cell_.spec(), domain, optics_.domains), ray_,
                           films_);
    for (int band = 0; band < kBands; ++band)
      mean[band] += stack.transmittance(band_nm(band)) / optics_.domains;
  }
  return mean;
}

// What the cell turns away from the analyzer still leaks. This is exact for two equal polarizers around a
// stack that absorbs nothing.
Spectrum Transmission::at(double state) const {
  Spectrum spectrum = between_ideal_polarizers(state);
  for (int band = 0; band < kBands; ++band) {
    const double ideal = std::lerp(spectrum[band], walls_[band], optics_.wall_share);
    spectrum[band] = ideal + (1 - ideal) * crossed_leak(optics_, band_nm(band));
  }
  return spectrum;
}

}  // namespace panelscope::cell
