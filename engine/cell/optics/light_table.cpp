#include "engine/cell/optics/light_table.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>

#include "engine/base/color.hpp"
#include "engine/base/error.hpp"
#include "engine/base/workers.hpp"
#include "engine/cell/optics/transmission.hpp"

namespace panelscope {
namespace {

using cell::band_nm;
using cell::kBands;

/// The optics are worked out at this many states, and interpolated between them.
constexpr int kOpticalStates = 97;

using Spectrum = Eigen::Matrix<double, kBands, 1>;
/// Takes the transmittance in each band to linear sRGB.
using BandColors = Eigen::Matrix<double, 3, kBands>;

BandColors backlight_colors(const OpticsSpec& optics) {
  BandColors colors;
  for (int band = 0; band < kBands; ++band) {
    const LinearRgb rgb = cell::spectral_rgb(band_nm(band));
    colors.col(band) =
        cell::backlight_power(optics.backlight, band_nm(band)) * Eigen::Vector3d(rgb[0], rgb[1], rgb[2]);
  }
  if (optics.color == ColorScale::absolute) return colors;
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

BandColors behind_filter(BandColors colors, const Dyes& dyes, int filter) {
  for (int band = 0; band < kBands; ++band)
    colors.col(band) *= cell::filter_transmittance(dyes, filter, band_nm(band));
  return colors;
}

/// No channel goes below `least`.
std::vector<LinearRgb> tabulate(const BandColors& colors, const std::vector<double>& states,
                                const std::vector<Spectrum>& spectra, double least) {
  std::vector<Eigen::Vector3d> seen(spectra.size());
  for (std::size_t i = 0; i < spectra.size(); ++i) seen[i] = colors * spectra[i];
  std::vector<LinearRgb> table(cell::kTableSteps + 1);
  for (int step = 0; step <= cell::kTableSteps; ++step) {
    const cell::Cubic cubic(states, static_cast<double>(step) / cell::kTableSteps);
    for (int channel = 0; channel < 3; ++channel)
      table[step][channel] = std::max(least, cubic.of([&](int i) { return seen[i][channel]; }));
  }
  return table;
}

/// The backlight behind each filter, or alone on a panel without them.
class Filters {
 public:
  explicit Filters(const OpticsSpec& optics) : balanced_(optics.color == ColorScale::balanced) {
    const BandColors backlight = backlight_colors(optics);
    if (optics.filter == ColorFilter::none) {
      colors_.push_back(warmed(backlight, optics.backlight_k));
      return;
    }
    for (int filter = 0; filter < 3; ++filter)
      colors_.push_back(behind_filter(backlight, optics.dyes, filter));
  }

  /// Balanced colours are clipped to sRGB, so that no light is negative.
  [[nodiscard]] double least() const { return balanced_ ? 0 : -std::numeric_limits<double>::infinity(); }
  [[nodiscard]] const std::vector<BandColors>& colors() const { return colors_; }

  /// What each filter's dot shows of a spectrum, by columns.
  [[nodiscard]] Eigen::Matrix3d primaries(const Spectrum& spectrum) const {
    Eigen::Matrix3d primaries = Eigen::Matrix3d::Zero();
    for (int filter = 0; filter < std::ssize(colors_); ++filter)
      primaries.col(filter) = (colors_[filter] * spectrum).cwiseMax(least());
    return primaries;
  }

  /// The gain of each filter that makes these primaries nominal white, if there is one.
  [[nodiscard]] std::optional<Eigen::Vector3d> gains(const Eigen::Matrix3d& primaries) const {
    const Eigen::Vector3d gains = balanced_ && colors_.size() > 1
                                      ? (primaries.inverse() * Eigen::Vector3d::Ones()).eval()
                                      : Eigen::Vector3d::Constant(1 / primaries.rowwise().sum().maxCoeff());
    return gains.allFinite() && gains.minCoeff() > 0 ? std::optional(gains) : std::nullopt;
  }

 private:
  bool balanced_;
  std::vector<BandColors> colors_;
};

double luminance_of_vector(const Eigen::Vector3d& rgb) { return luminance(rgb.x(), rgb.y(), rgb.z()); }

constexpr Range kAnyVolts{0, std::numeric_limits<Volts>::infinity()};

/// The voltages that hold a state so much brighter than `white` that the picture would be burnt out, or all
/// if `white` is dark whatever the drive. `shown` has the primaries of each of `states`.
std::vector<Range> outshining_volts(const Cell& cell, const Eigen::Matrix3d& white,
                                    const Eigen::Vector3d& gains, const std::vector<double>& states,
                                    const std::vector<Eigen::Matrix3d>& shown) {
  // An STN's working point lies below its brightest state, by up to a third in luminance.
  constexpr double kMostLuminance = 1.4;
  constexpr double kMostInAChannel = 2;
  constexpr double kDarkShare = 0.2;
  const double white_luminance = luminance_of_vector(white * gains);
  std::vector<Range> outshining;
  Range held_by;
  for (std::size_t i = 0; i < states.size(); ++i) {
    const Eigen::Vector3d rgb = shown[i] * gains;
    if (kDarkShare * luminance_of_vector(rgb) > white_luminance) return {kAnyVolts};
    held_by = {held_by.max, i + 1 < states.size() ? std::max(held_by.max, cell.holding_volts(states[i + 1]))
                                                  : kAnyVolts.max};
    if (luminance_of_vector(rgb) > kMostLuminance * white_luminance || rgb.maxCoeff() > kMostInAChannel)
      outshining.push_back(held_by);
  }
  return outshining;
}

/// The gains for the state that, taken as white, is least outshone by any other in any channel.
Eigen::Vector3d gains_of_brightest(const Filters& filters, const std::vector<Eigen::Matrix3d>& shown) {
  std::optional<Eigen::Vector3d> best;
  double least_peak = std::numeric_limits<double>::infinity();
  for (const Eigen::Matrix3d& white : shown) {
    const std::optional<Eigen::Vector3d> gains = filters.gains(white);
    if (!gains) continue;
    double peak = 0;
    for (const Eigen::Matrix3d& other : shown) peak = std::max(peak, (other * *gains).maxCoeff());
    if (peak >= least_peak) continue;
    least_peak = peak;
    best = gains;
  }
  if (!best) {
    throw Error(
        "the cell is too strongly coloured at every voltage to be balanced to white: change cell.gap_um or "
        "the polarizers' angles");
  }
  // A cell that is coloured in every state is shown darker, so that none of its colours is burnt out.
  constexpr double kMostPeak = 1.25;
  return *best * std::min(1.0, kMostPeak / least_peak);
}

/// A cell that passes next to no light in any state is not amplified to white. This gives the share of white
/// that it is shown at, and 1 for any other cell.
double dimming_of(const std::vector<Spectrum>& spectra) {
  constexpr double kLeastWhiteTransmittance = 0.05;
  double most = 0;
  for (const Spectrum& spectrum : spectra) most = std::max(most, spectrum.mean());
  return std::min(1.0, most / kLeastWhiteTransmittance);
}

}  // namespace

LightTable::LightTable(const Cell& cell, const OpticsSpec& optics, std::optional<Range> drive_v) {
  if (std::isnan(optics.polarizer_contrast) || optics.polarizer_contrast < 1)
    throw Error("polarizer_contrast is {:g}, but must be at least 1", optics.polarizer_contrast);

  const auto spectrum_of = [](const cell::Transmission& transmission, double state) {
    return Spectrum(transmission.at(state).data());
  };
  // White is balanced head-on, wherever the viewer is.
  OpticsSpec frontal = optics;
  frontal.view_horizontal_deg = frontal.view_vertical_deg = 0;
  const cell::Transmission to_viewer(cell, optics);
  const cell::Transmission to_front(cell, frontal);
  const Filters filters(optics);
  std::vector<double> states(kOpticalStates);
  std::vector<Spectrum> spectra(kOpticalStates);
  std::vector<Spectrum> head_on(kOpticalStates);
  std::vector<Eigen::Matrix3d> shown(kOpticalStates);
  Workers().for_each(kOpticalStates, [&](int i) {
    states[i] = i / (kOpticalStates - 1.0);
    spectra[i] = spectrum_of(to_viewer, states[i]);
    head_on[i] = optics == frontal ? spectra[i] : spectrum_of(to_front, states[i]);
    shown[i] = filters.primaries(head_on[i]);
  });

  const Eigen::Matrix3d white = filters.primaries(spectrum_of(to_front, cell.static_state(optics.white_v)));
  const std::optional<Eigen::Vector3d> nominal = filters.gains(white);
  const double dimming = dimming_of(head_on);
  outshining_v_ = nominal && dimming == 1 ? outshining_volts(cell, white, *nominal, states, shown)
                                          : std::vector{kAnyVolts};
  dark_at_white_v_ = outshines_white_v(drive_v.value_or(Range{optics.white_v, optics.white_v}));
  const Eigen::Vector3d gains = dark_at_white_v_ ? dimming * gains_of_brightest(filters, shown) : *nominal;
  for (int filter = 0; filter < std::ssize(filters.colors()); ++filter) {
    const BandColors colors = gains[filter] * filters.colors()[filter];
    tables_.push_back(tabulate(colors, states, spectra, filters.least()));
    cell::Spectrum& luminances = band_luminances_.emplace_back();
    for (int band = 0; band < kBands; ++band) luminances[band] = luminance_of_vector(colors.col(band));
  }
  if (optics.color == ColorScale::absolute && !dark_at_white_v_)
    white_luminance_ = luminance_of_vector(white * gains);
}

double LightTable::luminance_through(int filter, const cell::Spectrum& passed) const {
  return std::inner_product(passed.begin(), passed.end(),
                            band_luminances_[tables_.size() == 1 ? 0 : filter].begin(), 0.0);
}

bool LightTable::outshines_white_v(Range drive_v) const {
  return std::ranges::any_of(
      outshining_v_, [&](Range volts) { return volts.min <= drive_v.max && drive_v.min <= volts.max; });
}

LinearRgb LightTable::light(int filter, double state) const {
  const std::vector<LinearRgb>& table = tables_[tables_.size() == 1 ? 0 : filter];
  const cell::TablePlace place = cell::table_place(state);
  const LinearRgb& low = table[place.index];
  const LinearRgb& high = table[place.index + 1];
  return {place.blend(low[0], high[0]), place.blend(low[1], high[1]), place.blend(low[2], high[2])};
}

}  // namespace panelscope
