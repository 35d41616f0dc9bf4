// The command sets of the single-chip controllers, as data: names, parameter counts and reset values.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace panelscope::chips {

enum class ControllerModel : std::uint8_t { st7789v, ili9341, st7735s };

/// As the maker writes it: "ST7789V".
std::string_view model_name(ControllerModel model);

using Bytes = std::vector<std::uint8_t>;

/// The commands that all three chips share, by their datasheet names.
namespace dcs {
constexpr std::uint8_t NOP = 0x00, SWRESET = 0x01, SLPIN = 0x10, SLPOUT = 0x11, PTLON = 0x12, NORON = 0x13,
                       INVOFF = 0x20, INVON = 0x21, GAMSET = 0x26, DISPOFF = 0x28, DISPON = 0x29,
                       CASET = 0x2A, RASET = 0x2B, RAMWR = 0x2C, PTLAR = 0x30, VSCRDEF = 0x33, TEOFF = 0x34,
                       TEON = 0x35, MADCTL = 0x36, VSCSAD = 0x37, IDMOFF = 0x38, IDMON = 0x39, COLMOD = 0x3A,
                       RAMWRC = 0x3C, STE = 0x44, PGAMMA = 0xE0, NGAMMA = 0xE1;
}

/// Whether the bytes after this command go to the frame memory. No code, as of a wait or a reset, does not.
constexpr bool brings_pixels(std::optional<int> code) { return code == dcs::RAMWR || code == dcs::RAMWRC; }

enum class CommandKind : std::uint8_t {
  /// It acts on the model.
  modelled,
  /// The chip has it, but it changes nothing that is simulated: pumps, the backlight, factory memory.
  accepted,
  /// Any number of pixel bytes follow.
  pixels,
  /// The chip answers it, so the clocks that follow are not parameters.
  read,
};

struct CommandSpec {
  std::uint8_t code;
  std::string_view name;
  std::string_view meaning;
  CommandKind kind;
  /// The parameters after a reset, and so their full number.
  Bytes reset;
  /// The fewest that make sense. It is below the full number where the last are constants, or belong to an
  /// interface that these modules do not use.
  int fewest;

  [[nodiscard]] int parameters() const { return static_cast<int>(reset.size()); }
  [[nodiscard]] bool takes(std::int64_t count) const { return count >= fewest && count <= parameters(); }
};

/// In the order of their codes.
std::span<const CommandSpec> commands_of(ControllerModel model);
/// Null if the chip has no such command.
const CommandSpec* find_command(ControllerModel model, std::uint8_t code);

/// Reads pairs of hexadecimal digits with a space between each two, as the tables of this folder have them.
Bytes hex_bytes(std::string_view text);

}  // namespace panelscope::chips
