// Light that does not come head-on.
#include <gtest/gtest.h>

#include <cmath>

#include "engine/cell/optics/jones.hpp"
#include "engine/cell/optics/light_table.hpp"
#include "tests/cell/cells.hpp"

namespace panelscope::test {
namespace {

using cell::kRadiansPerDegree;

/// Untwisted, between crossed polarizers at 45 degrees to its director's plane.
double slab_transmittance(double tilt_deg, cell::Ray ray) {
  const CellSpec spec{.n_e = 1.6, .n_o = 1.5, .gap_um = 4, .polarizer_deg = 45, .analyzer_deg = 135};
  cell::Profile profile;
  profile.fill({std::cos(tilt_deg * kRadiansPerDegree), 0, std::sin(tilt_deg * kRadiansPerDegree)});
  return cell::JonesStack(spec, profile, ray).transmittance(550);
}

/// The crystal-rotation formula, for a ray in the director's plane at `ray_deg` toward its raised end.
double slab_phase(double tilt_deg, double ray_deg) {
  const double a = 1 / 1.6;
  const double b = 1 / 1.5;
  const double s = std::sin(tilt_deg * kRadiansPerDegree);
  const double k = std::cos(tilt_deg * kRadiansPerDegree);
  const double c = std::hypot(a * k, b * s);
  const double x = std::sin(ray_deg * kRadiansPerDegree);
  const double path = (a * a - b * b) / (c * c) * s * k * x + std::sqrt(1 - std::pow(a * b * x / c, 2)) / c -
                      std::sqrt(1 - b * b * x * x) / b;
  return 2 * std::numbers::pi * 4000 / 550 * path;
}

TEST(Oblique, AnUntwistedSlabMeetsItsClosedForm) {
  for (const double tilt_deg : {0, 20, 55, 90}) {
    for (const double ray_deg : {-60, -25, 0, 10, 45}) {
      const double x = std::sin(ray_deg * kRadiansPerDegree);
      // The polarizers no longer look crossed: each is at p to the plane, with tan p = cos of the inner
      // angle.
      const double p = std::atan(std::sqrt(1 - x * x / (1.5 * 1.5)));
      const double expected = std::pow(std::cos(2 * p), 2) +
                              std::pow(std::sin(2 * p) * std::sin(slab_phase(tilt_deg, ray_deg) / 2), 2);
      EXPECT_NEAR(slab_transmittance(tilt_deg, {x, 0}), expected, 0.002) << tilt_deg << " " << ray_deg;
    }
  }
}

TEST(Oblique, HeadOnItIsTheNormalCaseFromEverySide) {
  const double index = 1 / std::hypot(std::cos(0.5) / 1.6, std::sin(0.5) / 1.5);
  const double normal = std::pow(std::sin(std::numbers::pi * (index - 1.5) * 4000 / 550), 2);
  for (const cell::Ray ray : {cell::Ray{0, 0}, {1e-6, 0}, {0, 1e-6}, {-1e-6, -1e-6}}) {
    EXPECT_NEAR(slab_transmittance(0.5 / kRadiansPerDegree, ray), normal, 1e-5);
  }
}

TEST(Oblique, TnGreysInvertFromBelowAndWashOutFromAbove) {
  const Cell tn(tn_cell(), 25);
  const auto greys_from = [&](double vertical_deg) {
    const LightTable table(tn, {.polarizer_contrast = 600, .view_vertical_deg = vertical_deg});
    std::vector<double> greys;
    for (int step = 20; step <= 45; ++step) greys.push_back(table.light(1, tn.static_state(step / 10.0))[1]);
    return greys;
  };
  EXPECT_TRUE(std::ranges::is_sorted(greys_from(0), std::greater()));
  const std::vector<double> below = greys_from(-35);
  const auto darkest = std::ranges::min_element(below);
  EXPECT_GT(*std::max_element(darkest, below.end()), 2 * *darkest);
  EXPECT_GT(greys_from(35).back(), 20 * greys_from(0).back());
}

}  // namespace
}  // namespace panelscope::test
