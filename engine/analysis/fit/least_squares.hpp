// Levenberg and Marquardt's method, with slopes by differences. It keeps Eigen's solver in one file.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace panelscope {

/// `nudged` is set while the slopes are taken: the point then differs in one unknown from the last for which
/// it was not. The count of residuals must not change, and must be at least that of the unknowns.
using Residuals = std::function<std::vector<double>(std::span<const double> unknowns, bool nudged)>;

/// Unknowns should be scaled so that 1 is a large change. `progress` gets the share of `most_steps` taken.
std::vector<double> least_squares(const Residuals& residuals, std::vector<double> start, int most_steps,
                                  const std::function<void(double)>& progress);

}  // namespace panelscope
