// Which bits of a trace drive which pins: the user's mappings first, and then by name.
#pragma once

#include "engine/replay/discovery/signal_index.hpp"

namespace panelscope {

/// What the value of a real signal tells about its pin, beyond a logic level.
enum class Quantity : std::uint8_t {
  /// Nothing, as for a signal that only switches a supply.
  none,
  volts,
  /// Volts without their sign: the drive supply of an STN is often negative.
  magnitude,
};

/// Neighbouring bits of a net that go to neighbouring bits of a pin.
struct Wire {
  Pin pin{};
  int pin_bit = 0;
  NetBit from;
  int bits = 1;
  bool inverted = false;
  bool real = false;
  Quantity quantity = Quantity::none;
};

struct Binding {
  std::vector<Wire> wires;
  /// The levels of what has no wire.
  PinLevels tied;
  PinSet traced;
  PinSet connected;
  std::vector<std::string> notes;
};

/// `maps` are as `--map` takes them. Throws an Error that gives the cause but not the file.
Binding bind_pins(const SignalIndex& signals, const Panel& panel, std::span<const std::string> maps);

}  // namespace panelscope
