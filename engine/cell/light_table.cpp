#include "engine/cell/light_table.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/cell/jones.hpp"
#include "engine/cell/spectra.hpp"

namespace panelscope {
namespace {

constexpr int kBands = 29;
/// The optics are worked out at this many states, and interpolated between them.
constexpr int kOpticalStates = 97;

using Spectrum = Eigen::Matrix<double, kBands, 1>;
/// Takes the transmittance in each band to linear sRGB.
using BandColors = Eigen::Matrix<double, 3, kBands>;

constexpr double band_nm(int band) { return 410 + 10 * band; }

BandColors backlight_colors() {
  BandColors colors;
  for (int band = 0; band < kBands; ++band) {
    const LinearRgb rgb = cell::spectral_rgb(band_nm(band));
    colors.col(band) = cell::backlight_power(band_nm(band)) * Eigen::Vector3d(rgb[0], rgb[1], rgb[2]);
  }
  // The eye adapts to the bare backlight and sees it as white.
  const Eigen::Vector3d white = colors.rowwise().sum();
  return white.cwiseInverse().asDiagonal() * colors;
}

/// Planck's law at this temperature, over the same at 6500 K.
BandColors warmed(BandColors colors, double kelvin) {
  constexpr double kSecondRadiationNmK = 1.4388e7;
  for (int band = 0; band < kBands; ++band) {
    colors.col(band) *= std::expm1(kSecondRadiationNmK / band_nm(band) / 6500) /
                        std::expm1(kSecondRadiationNmK / band_nm(band) / kelvin);
  }
  return colors;
}

BandColors behind_filter(BandColors colors, int filter) {
  for (int band = 0; band < kBands; ++band)
    colors.col(band) *= cell::filter_transmittance(filter, band_nm(band));
  return colors;
}

/// What the cell turns away from the analyzer still leaks, by one part in `polarizer_contrast`. This is
/// exact for two equal polarizers around a stack that absorbs nothing.
Spectrum spectrum_through(const cell::JonesStack& stack, double polarizer_contrast) {
  Spectrum spectrum;
  for (int band = 0; band < kBands; ++band) {
    const double ideal = stack.transmittance(band_nm(band));
    spectrum[band] = ideal + (1 - ideal) / polarizer_contrast;
  }
  return spectrum;
}

/// Colours beyond sRGB are clipped to it, so that no light is negative.
std::vector<LinearRgb> tabulate(const BandColors& colors, const std::vector<double>& states,
                                const std::vector<Spectrum>& spectra) {
  std::vector<Eigen::Vector3d> seen(spectra.size());
  for (std::size_t i = 0; i < spectra.size(); ++i) seen[i] = colors * spectra[i];
  std::vector<LinearRgb> table(cell::kTableSteps + 1);
  for (int step = 0; step <= cell::kTableSteps; ++step) {
    const cell::Cubic cubic(states, static_cast<double>(step) / cell::kTableSteps);
    for (int channel = 0; channel < 3; ++channel)
      table[step][channel] = std::max(0.0, cubic.of([&](int i) { return seen[i][channel]; }));
  }
  return table;
}

void amplify(std::vector<LinearRgb>& table, double gain) {
  for (LinearRgb& rgb : table) {
    for (double& channel : rgb) channel *= gain;
  }
}

}  // namespace

LightTable::LightTable(const Cell& cell, const OpticsSpec& optics) {
  if (std::isnan(optics.polarizer_contrast) || optics.polarizer_contrast < 1)
    throw Error("polarizer_contrast is {:g}, but must be at least 1", optics.polarizer_contrast);

  const auto spectrum_at = [&](double state, cell::Ray ray) {
    return spectrum_through({cell.spec_, cell.profile(state), ray}, optics.polarizer_contrast);
  };
  std::vector<double> states(kOpticalStates);
  std::vector<Spectrum> spectra(kOpticalStates);
  for (int i = 0; i < kOpticalStates; ++i) {
    states[i] = i / (kOpticalStates - 1.0);
    spectra[i] = spectrum_at(states[i], cell::Ray::toward(cell.spec_, optics));
  }

  // White is balanced head-on, wherever the viewer is.
  const Spectrum white = spectrum_at(cell.static_state(optics.white_v), {});
  const bool mono = optics.filter == ColorFilter::none;
  Eigen::Matrix3d primaries;
  for (int filter = 0; filter < (mono ? 1 : 3); ++filter) {
    const BandColors colors =
        mono ? warmed(backlight_colors(), optics.backlight_k) : behind_filter(backlight_colors(), filter);
    tables_.push_back(tabulate(colors, states, spectra));
    primaries.col(filter) = (colors * white).cwiseMax(0);
  }
  const Eigen::Vector3d gains = mono ? Eigen::Vector3d::Constant(1 / primaries.col(0).maxCoeff()).eval()
                                     : primaries.inverse() * Eigen::Vector3d::Ones();
  if (!gains.allFinite() || gains.minCoeff() <= 0) {
    throw Error(
        "white_v is {:g}, but at that voltage the cell is too dark or too strongly coloured to be "
        "balanced to white: change it, cell.gap_um or the polarizers' angles",
        optics.white_v);
  }
  for (int filter = 0; filter < std::ssize(tables_); ++filter) amplify(tables_[filter], gains[filter]);
}

LinearRgb LightTable::light(int filter, double state) const {
  const std::vector<LinearRgb>& table = tables_[tables_.size() == 1 ? 0 : filter];
  const cell::TablePlace place = cell::table_place(state);
  const LinearRgb& low = table[place.index];
  const LinearRgb& high = table[place.index + 1];
  return {place.blend(low[0], high[0]), place.blend(low[1], high[1]), place.blend(low[2], high[2])};
}

}  // namespace panelscope
