// Films, domains and the spectra around the cell.
#include "engine/base/colorimetry.hpp"
#include "engine/cell/optics/light_table.hpp"
#include "engine/cell/optics/transmission.hpp"
#include "tests/cell/cells.hpp"

namespace panelscope {
namespace {

/// At 550 nm between ideal polarizers, from a direction given by its angle to the normal and its azimuth.
double passed(const Cell& cell, Volts volts, OpticsSpec optics, double polar_deg, double azimuth_deg) {
  const cell::Director slope = std::tan(polar_deg * cell::kRadiansPerDegree) * cell::axis_at(azimuth_deg);
  optics.view_horizontal_deg = std::atan(slope.x) / cell::kRadiansPerDegree;
  optics.view_vertical_deg = std::atan(slope.y) / cell::kRadiansPerDegree;
  optics.polarizer_contrast = 1e12;
  static_assert(cell::band_nm(14) == 550);
  return cell::Transmission(cell, optics).at(cell.static_state(volts))[14];
}

double crossed_polarizers_leak(double polar_deg, double index) {
  const double s = std::sin(polar_deg * cell::kRadiansPerDegree) / index;
  return std::pow(s * s / (2 - s * s), 2);
}

TEST(Films, ANegativeCPlateCancelsTheDarkVaCell) {
  CellSpec spec = test::va_cell();
  spec.pretilt_deg = 90;
  const Cell cell(spec, 25);
  // Along the tilt plane, which is a diagonal of the polarizers. Only their own leak is left.
  EXPECT_GT(passed(cell, 0, {}, 60, 0), 0.3);
  // A film's birefringence counts as small. The crystal's is not, and acts as this share of it does.
  const double share = spec.n_o * (spec.n_e + spec.n_o) / (2 * spec.n_e * spec.n_e);
  const OpticsSpec compensated{.films = {.c_plate_nm = -1000 * share * (spec.n_e - spec.n_o) * spec.gap_um}};
  EXPECT_NEAR(passed(cell, 0, compensated, 60, 0), crossed_polarizers_leak(60, spec.n_o), 0.001);
  EXPECT_DOUBLE_EQ(passed(cell, 3, compensated, 0, 0), passed(cell, 3, {}, 0, 0));
}

TEST(Films, AnAPlateAndACPlateKeepPolarizersCrossedOnTheDiagonal) {
  const Cell cell(test::ips_cell(), 25);
  const double bare = crossed_polarizers_leak(60, 1.48);
  EXPECT_NEAR(passed(cell, 0, {}, 60, 45), bare, 0.001);
  EXPECT_LT(passed(cell, 0, {.films = {.c_plate_nm = 90, .a_plate_nm = 140}}, 60, 45), bare / 50);
}

TEST(Films, AWideViewFilmDarkensTheDrivenTnFromAboveAndTheSidesAndDoesNothingHeadOn) {
  CellSpec spec = test::tn_cell();
  spec.gap_um = 4;
  std::swap(spec.polarizer_deg, spec.analyzer_deg);
  const Cell cell(spec, 25);
  const OpticsSpec film{.films = {.wide_view_nm = 120, .wide_view_base_nm = 45}};
  // From below, the eye looks along the driven crystal, which is dark there without a film.
  for (const double azimuth_deg : {0, 90, 180})
    EXPECT_LT(passed(cell, 5, film, 50, azimuth_deg), passed(cell, 5, {}, 50, azimuth_deg) / 2)
        << azimuth_deg;
  EXPECT_NEAR(passed(cell, 2.5, film, 0, 0), passed(cell, 2.5, {}, 0, 0), 1e-9);
}

TEST(Domains, AreAlikeHeadOnAndAverageTheirIntensities) {
  const Cell va(test::va_cell(), 25);
  const OpticsSpec four{.domains = 4};
  EXPECT_NEAR(passed(va, 3, four, 0, 0), passed(va, 3, {}, 0, 0), 1e-9);
  // Half a turn of the cell is half a turn of the viewer.
  EXPECT_GT(std::abs(passed(va, 3, {}, 40, 90) - passed(va, 3, {}, 40, 270)), 0.2);
  EXPECT_NEAR(passed(va, 3, {.domains = 2}, 40, 90),
              (passed(va, 3, {}, 40, 90) + passed(va, 3, {}, 40, 270)) / 2, 1e-9);
  EXPECT_NEAR(passed(va, 3, four, 40, 0), passed(va, 3, four, 40, 90), 1e-9);

  const Cell ips(test::ips_cell(), 25);
  EXPECT_GT(std::abs(passed(ips, 2, {}, 60, 45) - passed(ips, 2, {}, 60, 135)), 0.01);
  EXPECT_NEAR(passed(ips, 2, {.domains = 2}, 60, 45), passed(ips, 2, {.domains = 2}, 60, 135), 1e-3);
}

TEST(Domains, WallsTakeTheirShareOfTheLight) {
  const Cell va(test::va_cell(), 25);
  EXPECT_NEAR(passed(va, 5, {.wall_share = 0.2}, 0, 0), 0.8 * passed(va, 5, {}, 0, 0), 1e-6);
}

TEST(Spectra, AbsoluteColoursFollowTheBacklightAndMayLieBeyondSrgb) {
  const Cell cell(test::tn_cell(), 25);
  const auto white_x = [&](const OpticsSpec& optics) {
    const LightTable table(cell, optics);
    return xy_of(xyz_from_rgb(table.light(0, 0) + table.light(1, 0) + table.light(2, 0))).x;
  };
  OpticsSpec optics{.polarizer_contrast = 600, .backlight = {.green_width_nm = 40, .red_height = 0.8}};
  EXPECT_NEAR(white_x(optics), 0.3127, 1e-4);
  EXPECT_EQ(LightTable(cell, optics).light(1, 0).b, 0);
  optics.color = ColorScale::absolute;
  EXPECT_GT(white_x(optics), 0.33);
  EXPECT_LT(LightTable(cell, optics).light(1, 0).b, 0);
}

// The CIE's illuminants and the two standards' published areas.
TEST(Colorimetry, KnowsStandardWhitesAndGamuts) {
  EXPECT_NEAR(correlated_temperature_k({95.047, 100, 108.883}).value(), 6504, 15);
  EXPECT_NEAR(correlated_temperature_k({109.850, 100, 35.585}).value(), 2856, 5);
  EXPECT_FALSE(correlated_temperature_k(xyz_from_rgb({0, 1, 0})));
  EXPECT_NEAR(gamut_percent(kSrgbPrimaries, kNtscPrimaries), 70.8, 0.05);
  const glm::dvec3 red = lab_of(xyz_from_rgb({1, 0, 0}), xyz_from_rgb({1, 1, 1}));
  EXPECT_THAT((std::array{red.x, red.y, red.z}),
              testing::Pointwise(testing::DoubleNear(0.05), std::array{53.24, 80.09, 67.20}));
}

}  // namespace
}  // namespace panelscope
