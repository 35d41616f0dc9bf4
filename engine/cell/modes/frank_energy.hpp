// The free energy of a director profile at a fixed load, expanded to second order for Newton's method.
//
// With depth in units of the gap, the energy density in pN is
//   [K33 |n'|^2 + (K11 - K33) nz'^2 + (K22 - K33) w^2] / 2 - K22 q w + load f / 2,
// where w = nx ny' - ny nx', q = 2 pi gap / pitch, and electric_field.hpp gives the last term. The unknowns
// are two turns of each unit vector: tilt and twist angles would be singular once the middle stands upright.
#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <array>
#include <cmath>

#include "engine/cell/modes/director.hpp"
#include "engine/cell/modes/electric_field.hpp"

namespace panelscope::cell {

/// A vector at each face of the layers.
using Field = Eigen::Matrix<double, 3, kLayers + 1>;

/// The share of the gap that a face stands for.
inline double face_share(int face) {
  const auto& shares = layer_shares();
  return ((face > 0 ? shares[face - 1] : 0) + (face < kLayers ? shares[face] : 0)) / 2;
}

/// The mean over depth of a . b.
double inner(const Field& a, const Field& b);
inline double length(const Field& field) { return std::sqrt(inner(field, field)); }
/// Keeps each director a unit vector.
void turn_by(Field& n, const Field& change);
Profile profile_of(const Field& n);

class FrankEnergy {
 public:
  /// Expands about the directors `n`. `damping_pn` stiffens the Hessian evenly through the depth.
  FrankEnergy(const CellSpec& spec, const Field& n, double load_pn, double damping_pn = 0);

  /// Whether the Hessian is positive definite.
  [[nodiscard]] bool convex() const { return convex_; }
  /// Newton's step at constant load.
  [[nodiscard]] Field newton_step() const { return response(gradient_); }
  /// dn / d(load) along the equilibria.
  [[nodiscard]] Field load_response() const { return response(load_gradient_); }
  /// What a torque that is spread over the depth, in pN, adds to Newton's step.
  [[nodiscard]] Field torque_response(const Field& torque_pn) const;
  /// The mean of the field's f over the depth.
  [[nodiscard]] double mean_term() const { return mean_term_; }
  /// The derivative of that along `direction`.
  [[nodiscard]] double term_slope(const Field& direction) const {
    return 2 * load_gradient_.cwiseProduct(direction).sum();
  }

 private:
  template <class T>
  using PerFace = std::array<T, kLayers + 1>;

  /// -Hessian^-1 gradient, with the directors on the walls held.
  [[nodiscard]] Field response(const Field& gradient) const;

  Field gradient_ = Field::Zero();
  Field load_gradient_ = Field::Zero();
  double mean_term_ = 0;
  bool convex_ = true;
  /// Two unit vectors across each director.
  PerFace<Eigen::Matrix<double, 3, 2>> turns_;
  /// The block-tridiagonal Hessian, factored. `coupling_[i]` joins face i to face i + 1.
  PerFace<Eigen::Matrix2d> inverse_pivots_;
  PerFace<Eigen::Matrix2d> coupling_;
};

}  // namespace panelscope::cell
