// What names mean: the job of a function or a parameter, and the constants that drivers use but do not
// define.
#pragma once

#include <string>

#include "chips/controllers/commands.hpp"
#include "engine/init/value.hpp"

namespace panelscope::init {

/// A name as lower-case words with a space between each two: "LCD_WriteData8" gives "lcd write data 8".
std::string words_of(std::string_view name);
/// Whether one of `words` is among `wanted`.
bool has_word(std::string_view words, std::string_view wanted);
/// Whether it is written as constants are.
bool is_upper_case(std::string_view name);

/// Whether the words name the pin that tells commands from data.
bool names_dc(std::string_view words);

enum class Role : std::uint8_t {
  other,
  /// Sends a command, and perhaps its parameters.
  command,
  data,
  wait,
  /// Puts bytes on the bus, and does not say which kind.
  bus,
  drawing,
  /// Pins, locks, logs and other devices.
  housekeeping,
};

/// What a function's name says of it.
struct Meaning {
  Role role = Role::other;
  /// It sends 16 bits for each number.
  bool wide = false;
  bool starts_up = false;

  /// For a wait, the milliseconds in its unit, or 0 if the name has none.
  double unit_ms = 0;

  [[nodiscard]] bool sends() const { return role == Role::command || role == Role::data; }
};
Meaning meaning_of(std::string_view name);

/// What a parameter or a field holds.
enum class Slot : std::uint8_t { other, command, data, length, wait };
Slot slot_of(std::string_view name);

/// Whether the text has the four digits of the chip's name.
bool mentions(std::string_view text, chips::ControllerModel model);
/// The chip that a name or a text mentions, if it mentions only one.
std::optional<chips::ControllerModel> model_named_in(std::string_view text);
/// The value of a well-known name. `model` decides where the chips use one name for different commands.
Value known_constant(std::string_view name, std::optional<chips::ControllerModel> model);

}  // namespace panelscope::init
