// The JSON fields of a comparison, which `diff` and `regress` share.
#pragma once

#include "engine/analysis/diff/comparison.hpp"
#include "engine/cli/output/output.hpp"

namespace panelscope::cli {

Json comparison_json(const Comparison& comparison);

}  // namespace panelscope::cli
