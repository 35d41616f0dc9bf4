#include "engine/cell/modes/frank_energy.hpp"

#include <numbers>

namespace panelscope::cell {
namespace {

/// The x and y axes, carried along the shortest arc from z to `n`. Singular only for n = -z.
Eigen::Matrix<double, 3, 2> turns_of(const Eigen::Vector3d& n) {
  const double k = 1 / (1 + n.z());
  Eigen::Matrix<double, 3, 2> turns;
  turns.col(0) = Eigen::Vector3d(1 - k * n.x() * n.x(), -k * n.x() * n.y(), -n.x());
  turns.col(1) = Eigen::Vector3d(-k * n.x() * n.y(), 1 - k * n.y() * n.y(), -n.y());
  return turns;
}

}  // namespace

double inner(const Field& a, const Field& b) {
  double sum = 0;
  for (int i = 1; i < kLayers; ++i) sum += face_share(i) * a.col(i).dot(b.col(i));
  return sum;
}

void turn_by(Field& n, const Field& change) {
  for (int i = 0; i <= kLayers; ++i) n.col(i) = (n.col(i) + change.col(i)).normalized();
}

Profile profile_of(const Field& n) {
  Profile profile;
  for (int i = 0; i <= kLayers; ++i) profile[i] = {n(0, i), n(1, i), n(2, i)};
  return profile;
}

FrankEnergy::FrankEnergy(const CellSpec& spec, const Field& n, double load_pn, double damping_pn) {
  using Eigen::Matrix3d;
  using Eigen::Vector3d;
  const ElectricField field(spec);
  const Matrix3d along_field = field.axis() * field.axis().transpose();
  const double chiral_pn = spec.k22_pn * 2 * std::numbers::pi * spec.gap_over_pitch;

  PerFace<Matrix3d> curvature;
  for (int i = 0; i <= kLayers; ++i) {
    const ElectricField::Term term = field.term(field.axis().dot(n.col(i)));
    const double share = face_share(i);
    mean_term_ += share * term.value;
    load_gradient_.col(i) = share * term.slope * field.axis();
    gradient_.col(i) = load_pn * load_gradient_.col(i);
    curvature[i] = load_pn * share * term.curvature * along_field;
    turns_[i] = turns_of(n.col(i));
  }

  for (int i = 0; i < kLayers; ++i) {
    const Vector3d a = n.col(i);
    const Vector3d b = n.col(i + 1);
    const double share = layer_shares()[i];
    const Vector3d spring = Vector3d(spec.k33_pn, spec.k33_pn, spec.k11_pn) / share;
    const double twist_spring = (spec.k22_pn - spec.k33_pn) / share;
    const double torque = twist_spring * (a.x() * b.y() - a.y() * b.x()) - chiral_pn;
    const Vector3d twist_by_a(b.y(), -b.x(), 0);
    const Vector3d twist_by_b(-a.y(), a.x(), 0);

    gradient_.col(i) += spring.cwiseProduct(a - b) + torque * twist_by_a;
    gradient_.col(i + 1) += spring.cwiseProduct(b - a) + torque * twist_by_b;
    curvature[i] += twist_spring * twist_by_a * twist_by_a.transpose();
    curvature[i + 1] += twist_spring * twist_by_b * twist_by_b.transpose();
    curvature[i].diagonal() += spring;
    curvature[i + 1].diagonal() += spring;
    Matrix3d mixed = twist_spring * twist_by_a * twist_by_b.transpose();
    mixed.diagonal() -= spring;
    mixed(0, 1) += torque;
    mixed(1, 0) -= torque;
    coupling_[i] = turns_[i].transpose() * mixed * turns_[i + 1];
  }

  // A wall is a face of infinite stiffness.
  inverse_pivots_[0].setZero();
  for (int i = 1; i < kLayers; ++i) {
    Eigen::Matrix2d pivot = turns_[i].transpose() * curvature[i] * turns_[i];
    // On the unit sphere, the gradient's radial part adds to the curvature.
    pivot.diagonal().array() += damping_pn * face_share(i) - n.col(i).dot(gradient_.col(i));
    pivot -= coupling_[i - 1].transpose() * inverse_pivots_[i - 1] * coupling_[i - 1];
    convex_ = convex_ && pivot(0, 0) > 0 && pivot.determinant() > 0;
    inverse_pivots_[i] = pivot.inverse();
  }
}

Field FrankEnergy::torque_response(const Field& torque_pn) const {
  Field gradient;
  for (int i = 0; i <= kLayers; ++i) gradient.col(i) = -face_share(i) * torque_pn.col(i);
  return response(gradient);
}

Field FrankEnergy::response(const Field& gradient) const {
  PerFace<Eigen::Vector2d> turn;
  turn[0].setZero();
  turn[kLayers].setZero();
  for (int i = 1; i < kLayers; ++i) {
    turn[i] = -inverse_pivots_[i] *
              (turns_[i].transpose() * gradient.col(i) + coupling_[i - 1].transpose() * turn[i - 1]);
  }
  Field change = Field::Zero();
  for (int i = kLayers - 1; i > 0; --i) {
    turn[i] -= inverse_pivots_[i] * (coupling_[i] * turn[i + 1]);
    change.col(i) = turns_[i] * turn[i];
  }
  return change;
}

}  // namespace panelscope::cell
