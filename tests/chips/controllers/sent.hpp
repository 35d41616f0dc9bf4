// Commands for a controller, written as in its datasheet.
#pragma once

#include "chips/controllers/controller_chip.hpp"

namespace panelscope::chips::bench {

/// Each text is a command and its parameters, in hexadecimal.
inline Sequence steps(std::initializer_list<std::string_view> commands) {
  Sequence sequence;
  for (const std::string_view text : commands) {
    const Bytes bytes = hex_bytes(text);
    sequence.push_back({bytes[0], {bytes.begin() + 1, bytes.end()}});
  }
  return sequence;
}

inline Registers registers_with(ControllerModel model, std::initializer_list<std::string_view> commands) {
  Registers registers(model);
  registers.run(steps(commands));
  return registers;
}

}  // namespace panelscope::chips::bench
