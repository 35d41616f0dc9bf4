// What is known of each pin: its names, and how a trace may treat it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/drive/pins.hpp"

namespace panelscope {

struct PinTraits {
  /// A trace may lack it.
  bool optional = false;
  /// Boards often tie it, so in a mapping 0 and 1 are levels even if channels have such names.
  bool often_tied = false;
  /// The chip pulls it low, so X or Z on it does no harm.
  bool pulled_down = false;
  /// Its pulses keep their length, so a far shorter one may be a glitch.
  bool regular = false;
  /// It carries millivolts.
  bool video = false;
  /// A bus with a bit for each dot, which reads best in binary.
  bool dots = false;
  /// The glass is driven only while it is high. It counts as high where a trace lacks it.
  bool enables = false;
};

struct PinSpec {
  Pin pin;
  std::string_view name;
  PinTraits traits = {};
  // Lists of lower-case words, with spaces between.
  /// What designs usually call it.
  std::string_view usual_names = {};
  /// Names that other signals often have too, so they count only when nothing better is there.
  std::string_view vague_names = {};
  /// What the datasheets call it.
  std::string_view sheet_names = {};
  /// The pin whose signal it takes if a trace has none for it.
  std::optional<Pin> shares = std::nullopt;
};

/// Throws std::logic_error for a number that no family has.
const PinSpec& pin_spec(Pin pin);
inline std::string_view pin_name(Pin pin) { return pin_spec(pin).name; }
/// As in "LP, YD and FR".
std::string spoken_pins(std::span<const Pin> pins);
/// Of all families.
PinSet pins_with(bool PinTraits::*trait);

/// Whether `name`, in any letter case, is the pin's own or its name in a datasheet.
bool is_sheet_name_of(Pin pin, std::string_view name);

}  // namespace panelscope
