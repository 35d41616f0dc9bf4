// The JSON fields of a check, which `check` and `regress` share.
#pragma once

#include "engine/cli/output/output.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::cli {

Json violations_json(const check::Report& report);
Json not_judged_json(const check::Report& report);

}  // namespace panelscope::cli
