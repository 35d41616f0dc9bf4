#include "engine/analysis/meters/chart.hpp"

#include <algorithm>
#include <cmath>

namespace panelscope {

Range Chart::extent(std::vector<double> Series::*axis) const {
  Range range{HUGE_VAL, -HUGE_VAL};
  for (const auto values : {&Series::x, &Series::y}) {
    if (values != axis && shape == Shape::wide) continue;
    for (const Series& one : series) {
      for (const double value : one.*values) {
        if (std::isfinite(value)) range = {std::min(range.min, value), std::max(range.max, value)};
      }
    }
  }
  return range.min > range.max ? Range{0, 1} : range;
}

}  // namespace panelscope
