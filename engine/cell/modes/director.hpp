// The static director through the depth of a cell, at every voltage: Frank-Oseen elasticity in one
// dimension, with rigid anchoring.
#pragma once

#include <algorithm>
#include <array>
#include <glm/vec3.hpp>
#include <numbers>
#include <vector>

#include "engine/base/units.hpp"
#include "engine/cell/cell_spec.hpp"

namespace panelscope::cell {

constexpr int kLayers = 96;
constexpr double kRadiansPerDegree = std::numbers::pi / 180;

/// An angle of the director at the walls, kept just off 0 and 90 degrees. There both ways of turning would be
/// equally good, and the solver could pick neither.
constexpr double biased_rad(double degrees) { return std::clamp(degrees, 0.01, 89.99) * kRadiansPerDegree; }

/// A unit vector: x lies along the entrance rubbing, and z along the light.
using Director = glm::dvec3;
/// The director at each face of the layers, from the entrance to the exit.
using Profile = std::array<Director, kLayers + 1>;

/// Each layer's share of the gap. They thin toward the walls, where a strong field packs all the bend.
const std::array<double, kLayers>& layer_shares();

struct Equilibrium {
  Profile profile{};
  /// From rest, in radians: ds^2 is the mean over depth of |dn|^2.
  double arc = 0;
  double volts_squared = 0;
  double capacitance_pf_mm2 = 0;
  /// d(capacitance) / d(arc).
  double capacitance_slope = 0;
};

/// Four or more equilibria by rising arc, from rest to the first that takes more than `until`. The voltage
/// may fall on the way, where the curve folds. Throws Error for a cell that cannot keep its twist.
std::vector<Equilibrium> solve_equilibria(const CellSpec& spec, Volts until);

}  // namespace panelscope::cell
