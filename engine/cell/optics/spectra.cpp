#include "engine/cell/optics/spectra.hpp"

#include <cmath>

namespace panelscope::cell {
namespace {

/// A Gaussian with one width below its peak and another above.
double lobe(double nm, double peak_nm, double below_nm, double above_nm) {
  const double distance = (nm - peak_nm) / (nm < peak_nm ? below_nm : above_nm);
  return std::exp(-distance * distance / 2);
}

/// A dye's edge, which passes half at `edge_nm` and more at longer wavelengths.
double long_pass(double nm, double edge_nm) { return 1 / (1 + std::exp((edge_nm - nm) / 7)); }

}  // namespace

double backlight_power(double wavelength_nm) {
  return lobe(wavelength_nm, 450, 13, 17) + 0.71 * lobe(wavelength_nm, 544, 30, 36) +
         0.41 * lobe(wavelength_nm, 627, 24, 30);
}

double filter_transmittance(int filter, double wavelength_nm) {
  constexpr double kFloor = 0.003;
  double band = 1 - long_pass(wavelength_nm, 505);
  if (filter == 0) band = long_pass(wavelength_nm, 594);
  if (filter == 1) band = long_pass(wavelength_nm, 479) * (1 - long_pass(wavelength_nm, 588));
  return kFloor + (1 - kFloor) * band;
}

LinearRgb spectral_rgb(double wavelength_nm) {
  // The multi-lobe fit of Wyman, Sloan and Shirley (2013).
  const double nm = wavelength_nm;
  const double x = 1.056 * lobe(nm, 599.8, 37.9, 31.0) + 0.362 * lobe(nm, 442.0, 16.0, 26.7) -
                   0.065 * lobe(nm, 501.1, 20.4, 26.2);
  const double y = 0.821 * lobe(nm, 568.8, 46.9, 40.5) + 0.286 * lobe(nm, 530.9, 16.3, 31.1);
  const double z = 1.217 * lobe(nm, 437.0, 11.8, 36.0) + 0.681 * lobe(nm, 459.0, 26.0, 13.8);
  return {3.2406 * x - 1.5372 * y - 0.4986 * z, -0.9689 * x + 1.8758 * y + 0.0415 * z,
          0.0557 * x - 0.2040 * y + 1.0570 * z};
}

}  // namespace panelscope::cell
