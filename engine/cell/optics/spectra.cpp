#include "engine/cell/optics/spectra.hpp"

#include <cmath>

#include "engine/base/colorimetry.hpp"

namespace panelscope::cell {
namespace {

/// A Gaussian with one width below its peak and another above.
double lobe(double nm, double peak_nm, double below_nm, double above_nm) {
  const double distance = (nm - peak_nm) / (nm < peak_nm ? below_nm : above_nm);
  return std::exp(-distance * distance / 2);
}

}  // namespace

double backlight_power(const Backlight& b, double wavelength_nm) {
  // Each peak keeps the skew that it has at its usual width.
  constexpr Backlight kUsual;
  const double blue = b.blue_width_nm / kUsual.blue_width_nm;
  const double green = b.green_width_nm / kUsual.green_width_nm;
  const double red = b.red_width_nm / kUsual.red_width_nm;
  return lobe(wavelength_nm, b.blue_nm, 13 * blue, 17 * blue) +
         b.green_height * lobe(wavelength_nm, b.green_nm, 30 * green, 36 * green) +
         b.red_height * lobe(wavelength_nm, b.red_nm, 24 * red, 30 * red);
}

double filter_transmittance(const Dyes& dyes, int filter, double wavelength_nm) {
  const auto long_pass = [&](double edge_nm) {
    return 1 / (1 + std::exp((edge_nm - wavelength_nm) / dyes.softness_nm));
  };
  const auto passed = [&](double peak, double band) { return peak * (dyes.floor + (1 - dyes.floor) * band); };
  if (filter == 0) return passed(dyes.red_peak, long_pass(dyes.red_edge_nm));
  if (filter == 2) return passed(dyes.blue_peak, 1 - long_pass(dyes.blue_edge_nm));
  return passed(dyes.green_peak,
                long_pass(dyes.green_low_edge_nm) * (1 - long_pass(dyes.green_high_edge_nm)));
}

LinearRgb spectral_rgb(double wavelength_nm) {
  // The multi-lobe fit of Wyman, Sloan and Shirley (2013).
  const double nm = wavelength_nm;
  const double x = 1.056 * lobe(nm, 599.8, 37.9, 31.0) + 0.362 * lobe(nm, 442.0, 16.0, 26.7) -
                   0.065 * lobe(nm, 501.1, 20.4, 26.2);
  const double y = 0.821 * lobe(nm, 568.8, 46.9, 40.5) + 0.286 * lobe(nm, 530.9, 16.3, 31.1);
  const double z = 1.217 * lobe(nm, 437.0, 11.8, 36.0) + 0.681 * lobe(nm, 459.0, 26.0, 13.8);
  return rgb_from_xyz({x, y, z});
}

}  // namespace panelscope::cell
