#include "engine/cell/optics/light_table.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/color.hpp"
#include "engine/cell/optics/spectra.hpp"
#include "tests/cell/cells.hpp"

namespace panelscope {
namespace {

LinearRgb pixel_light(const LightTable& table, double state) {
  LinearRgb sum{};
  for (int filter = 0; filter < 3; ++filter) {
    for (int channel = 0; channel < 3; ++channel) sum[channel] += table.light(filter, state)[channel];
  }
  return sum;
}

TEST(Light, ObserverFollowsTheCieLuminosityTable) {
  EXPECT_NEAR(luminance(cell::spectral_rgb(450)), 0.038, 0.01);
  EXPECT_NEAR(luminance(cell::spectral_rgb(510)), 0.503, 0.01);
  EXPECT_NEAR(luminance(cell::spectral_rgb(555)), 1, 0.01);
  EXPECT_NEAR(luminance(cell::spectral_rgb(610)), 0.503, 0.01);
}

TEST(Light, ThreeFiltersAddUpToWhiteAtTheWhiteVoltage) {
  const Cell cell(test::tn_cell(), 25);
  const LightTable table(cell, {ColorFilter::stripe, 600, 1.9});
  const LinearRgb white = pixel_light(table, cell.static_state(1.9));
  EXPECT_THAT((std::array{white.r, white.g, white.b}), testing::Each(testing::DoubleNear(1, 1e-5)));
}

TEST(Light, PrimariesAreNearThoseOfSrgb) {
  const LightTable table(Cell(test::tn_cell(), 25), {ColorFilter::stripe, 600, 0});
  for (int filter = 0; filter < 3; ++filter) {
    for (int channel = 0; channel < 3; ++channel)
      EXPECT_NEAR(table.light(filter, 0)[channel], filter == channel ? 1 : 0, 0.03) << filter << channel;
  }
}

TEST(Light, FullyDrivenTnIsAsDarkAsItsCrossedPolarizers) {
  const LightTable table(Cell(test::tn_cell(), 25), {ColorFilter::stripe, 100, 0});
  EXPECT_NEAR(1 / luminance(pixel_light(table, 1)), 100, 3);
}

TEST(Light, YellowModeStnIsYellowGreenAtRestAndDarkWhenOn) {
  const Cell cell(test::stn_cell(), 25);
  const LightTable table(cell, {ColorFilter::none, 600, 0});
  const LinearRgb rest = table.light(0, 0);
  EXPECT_NEAR(rest.g, 1, 1e-9);
  EXPECT_GT(rest.r, 0.6);
  EXPECT_LT(rest.b, 0.6 * rest.r);
  EXPECT_LT(luminance(table.light(0, cell.static_state(2.2))), 0.15);
  EXPECT_EQ(table.light(2, 0.3), table.light(0, 0.3));
}

TEST(Light, MatchedCompensatorUndoesTheCellAtEveryWavelength) {
  CellSpec spec = test::stn_cell();
  spec.pretilt_deg = 0;
  spec.compensator_nm = 6400 * (spec.n_e - spec.n_o);
  spec.analyzer_deg = spec.polarizer_deg + 90;
  const Cell cell(spec, 25);
  for (const double nm : {450, 550, 650}) EXPECT_LT(cell.transmittance(0, nm), 1e-4) << nm;
}

TEST(Light, CompensatedStnIsNeutralBlackWhenOffAt240Rows) {
  CellSpec spec = test::stn_cell();
  spec.compensator_nm = 770;
  spec.polarizer_deg = 50;
  spec.analyzer_deg = 130;
  constexpr Volts kOff = 1.97;
  // Alt and Pleshko's best ratio of on to off.
  const Volts on = kOff * std::sqrt((std::sqrt(240) + 1) / (std::sqrt(240) - 1));
  const Cell cell(spec, 25);
  const LinearRgb black =
      pixel_light(LightTable(cell, {ColorFilter::stripe, 600, on}), cell.static_state(kOff));
  EXPECT_LT(luminance(black), 1.0 / 15);
  EXPECT_LT(std::max({black.r, black.g, black.b}), 1.5 * std::min({black.r, black.g, black.b}));
}

TEST(Light, PolarizerContrastBelowOneIsRefused) {
  const Cell cell(test::tn_cell(), 25);
  EXPECT_THROW(LightTable(cell, {ColorFilter::stripe, 0, 0}), Error);
}

}  // namespace
}  // namespace panelscope
