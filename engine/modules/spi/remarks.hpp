// What a user should know of a controller's registers, though it breaks no rule.
#pragma once

#include "engine/modules/bus_module.hpp"

namespace panelscope::spi {

std::vector<std::string> remarks_on(const Panel& panel, const chips::Registers& registers);

}  // namespace panelscope::spi
