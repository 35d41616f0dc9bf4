// The spectra around the cell: backlight, colour filters and the eye. The first two are estimates,
// shaped so that the three primaries fall near those of sRGB.
#pragma once

#include "engine/base/color.hpp"

namespace panelscope::cell {

/// The relative power of a white LED with a green and a red phosphor.
double backlight_power(double wavelength_nm);
/// `filter` is 0 to 2 for red, green and blue.
double filter_transmittance(int filter, double wavelength_nm);
/// One wavelength as the CIE 1931 observer sees it, in linear sRGB. Some parts are negative.
LinearRgb spectral_rgb(double wavelength_nm);

}  // namespace panelscope::cell
