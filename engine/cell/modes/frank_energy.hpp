// The free energy of a director profile at fixed charge, expanded to second order for Newton's method.
//
// With depth in units of the gap, the energy density in pN is
//   [K33 |n'|^2 + (K11 - K33) nz'^2 + (K22 - K33) w^2] / 2 - K22 q w + load / (2 eps(nz)),
// where w = nx ny' - ny nx', q = 2 pi gap / pitch and load = (D gap)^2 / eps0. The unknowns are two turns
// of each unit vector: tilt and twist angles would be singular once the middle stands upright.
#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <array>

#include "engine/cell/modes/director.hpp"

namespace panelscope::cell {

/// A vector at each face of the layers.
using Field = Eigen::Matrix<double, 3, kLayers + 1>;

/// The share of the gap that a face stands for.
inline double face_share(int face) {
  const auto& shares = layer_shares();
  return ((face > 0 ? shares[face - 1] : 0) + (face < kLayers ? shares[face] : 0)) / 2;
}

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
  /// The mean of 1 / eps over the depth.
  [[nodiscard]] double elastance() const { return elastance_; }
  /// The derivative of that along `direction`.
  [[nodiscard]] double elastance_slope(const Field& direction) const {
    return 2 * load_gradient_.row(2).dot(direction.row(2));
  }

 private:
  template <class T>
  using PerFace = std::array<T, kLayers + 1>;

  /// -Hessian^-1 gradient, with the directors on the walls held.
  [[nodiscard]] Field response(const Field& gradient) const;

  Field gradient_ = Field::Zero();
  Field load_gradient_ = Field::Zero();
  double elastance_ = 0;
  bool convex_ = true;
  /// Two unit vectors across each director.
  PerFace<Eigen::Matrix<double, 3, 2>> turns_;
  /// The block-tridiagonal Hessian, factored. `coupling_[i]` joins face i to face i + 1.
  PerFace<Eigen::Matrix2d> inverse_pivots_;
  PerFace<Eigen::Matrix2d> coupling_;
};

}  // namespace panelscope::cell
