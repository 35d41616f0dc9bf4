// A gamma divider as text and as JSON.
#pragma once

#include "engine/analysis/tuners/divider.hpp"
#include "engine/cli/output/output.hpp"

namespace panelscope::cli {

Json divider_json(const DividerDesign& design);
void print_divider(const DividerDesign& design, const Panel& panel);

}  // namespace panelscope::cli
