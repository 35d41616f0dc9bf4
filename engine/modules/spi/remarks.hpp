// What a user should know of a controller's registers and memory, though it breaks no rule.
#pragma once

#include "engine/modules/bus_module.hpp"

namespace panelscope::spi {

std::vector<std::string> remarks_on(const Panel& panel, const chips::Registers& registers);
/// Adds what the host has left out of the glass, and what it has written beside it.
void note_coverage(const Panel& panel, const chips::ControllerChip& chip, bool starts_black,
                   std::vector<std::string>& notes);

}  // namespace panelscope::spi
