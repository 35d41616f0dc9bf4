// How a voltage acts on the director, for both ways of laying the electrodes.
//
// The field adds load f(c) / 2 to the energy density, where c is the director's part along the field and
// eps = eps_perpendicular + delta_eps c^2.
//   Across the gap, D is the same at every depth:  f = 1 / eps,  load = (D gap)^2 / eps0.
//   In the plane, E is:                            f = -eps,     load = eps0 (E gap)^2.
// Voltage and capacitance then depend on the director only through the mean of f over the depth.
#pragma once

#include <Eigen/Core>

#include "engine/cell/cell_spec.hpp"

namespace panelscope::cell {

class ElectricField {
 public:
  explicit ElectricField(const CellSpec& spec);

  /// f, and half of its first and second derivative by c.
  struct Term {
    double value;
    double slope;
    double curvature;
  };
  [[nodiscard]] Term term(double c) const;
  /// A unit vector, in the frame of `Director`.
  [[nodiscard]] const Eigen::Vector3d& axis() const { return axis_; }

  /// In pN for each volt squared.
  [[nodiscard]] double load_per_v2(double mean_term) const;
  /// The derivative of its logarithm.
  [[nodiscard]] double load_gain(double mean_term) const;
  /// In pF per square millimetre.
  [[nodiscard]] double capacitance(double mean_term) const;
  [[nodiscard]] double capacitance_slope(double mean_term) const {
    return -load_per_v2(mean_term) / spec_.gap_um;
  }
  /// About the load at which the crystal begins to turn.
  [[nodiscard]] double threshold_pn() const;

 private:
  [[nodiscard]] bool in_plane() const { return spec_.field == FieldDirection::in_plane; }

  CellSpec spec_;
  Eigen::Vector3d axis_;
  double delta_eps_;
  /// The alignment layers' addition to the mean of 1 / eps.
  double walls_;
};

}  // namespace panelscope::cell
