// Holds the values in a controller's registers against its datasheet.
#pragma once

#include "engine/modules/bus_module.hpp"

namespace panelscope::spi {

/// Reserved codes, ladders that run backwards, and voltages beyond their ratings. No violation has a time.
check::Report judge_registers(const chips::Registers& registers, Volts supply_v);

/// "E0", as the `pin` of a rule on that command.
std::string command_label(std::uint8_t code);

}  // namespace panelscope::spi
