#include "engine/analysis/fit/least_squares.hpp"

#include <unsupported/Eigen/LevenbergMarquardt>

namespace panelscope {
namespace {

/// Well above the noise of the cell's solver.
constexpr double kNudge = 2e-3;

struct Problem : Eigen::DenseFunctor<double> {
  Problem(const Residuals& given, int unknowns, int count)
      : DenseFunctor(unknowns, count), residuals(given) {}

  [[nodiscard]] ValueType at(const InputType& unknowns, bool nudged) const {
    const std::vector<double> values =
        residuals({unknowns.data(), static_cast<std::size_t>(unknowns.size())}, nudged);
    return Eigen::Map<const ValueType>(values.data(), std::ssize(values));
  }
  int operator()(const InputType& unknowns, ValueType& values) const {
    values = at(unknowns, false);
    return 0;
  }
  int df(const InputType& unknowns, JacobianType& slopes) const {
    const ValueType here = at(unknowns, false);
    for (int i = 0; i < inputs(); ++i)
      slopes.col(i) = (at(unknowns + kNudge * InputType::Unit(inputs(), i), true) - here) / kNudge;
    return 0;
  }

  const Residuals& residuals;
};

}  // namespace

std::vector<double> least_squares(const Residuals& residuals, std::vector<double> start, int most_steps,
                                  const std::function<void(double)>& progress) {
  Problem problem(residuals, static_cast<int>(start.size()),
                  static_cast<int>(residuals(start, false).size()));
  Eigen::LevenbergMarquardt<Problem> solver(problem);
  Eigen::VectorXd unknowns = Eigen::Map<Eigen::VectorXd>(start.data(), std::ssize(start));
  // The first step is about 1 long, in the unknowns' own scale.
  solver.setExternalScaling(true);
  solver.diag().setOnes(unknowns.size());
  solver.setFactor(1 / std::max(unknowns.norm(), 1.0));
  solver.setFtol(2e-4);
  solver.minimizeInit(unknowns);
  for (int step = 1;
       step <= most_steps && solver.minimizeOneStep(unknowns) == Eigen::LevenbergMarquardtSpace::Running;
       ++step)
    progress(1.0 * step / most_steps);
  return {unknowns.begin(), unknowns.end()};
}

}  // namespace panelscope
