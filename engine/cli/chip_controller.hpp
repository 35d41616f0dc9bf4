// What `chip` prints of a single-chip controller.
#pragma once

#include "chips/controllers/parts.hpp"
#include "engine/cli/init_option.hpp"

namespace panelscope::cli {

/// As it is after a reset, and after `init` if that is given.
void print_controller(const chips::ControllerPart& part, const InitOption& init, bool json);

}  // namespace panelscope::cli
