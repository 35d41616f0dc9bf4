// Changes a start-up sequence so that it leaves other values in the registers, and otherwise stays as it is.
#pragma once

#include "chips/controllers/registers.hpp"

namespace panelscope::chips {

Registers registers_after(ControllerModel model, const Sequence& sequence);
/// Whether the sequence has the command after its last SWRESET, or anywhere if that reset keeps its value.
bool leaves_set(const Sequence& sequence, std::uint8_t command);

/// For each register that differs between the two, and for INVON: rewrites its last write, or adds one ahead
/// of DISPON.
void change_registers(Sequence& sequence, const Registers& before, const Registers& wanted);

}  // namespace panelscope::chips
