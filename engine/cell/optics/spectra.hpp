// The spectra around the cell: backlight, colour filters and the eye. The defaults of the first two are
// estimates, shaped so that the three primaries fall near those of sRGB.
#pragma once

#include <array>

#include "engine/base/color.hpp"
#include "engine/cell/cell_spec.hpp"

namespace panelscope::cell {

constexpr int kBands = 29;
constexpr double band_nm(int band) { return 410 + 10 * band; }
using Spectrum = std::array<double, kBands>;

/// Relative to the peak of its blue LED.
double backlight_power(const Backlight& backlight, double wavelength_nm);
/// `filter` is 0 to 2 for red, green and blue.
double filter_transmittance(const Dyes& dyes, int filter, double wavelength_nm);
/// One wavelength as the CIE 1931 observer sees it, in linear sRGB. Some parts are negative.
LinearRgb spectral_rgb(double wavelength_nm);

}  // namespace panelscope::cell
