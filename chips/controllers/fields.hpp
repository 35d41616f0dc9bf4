// The fields of the controllers' registers, described once. The model, the list of commands, the settings and
// the tuners all work from this.
#pragma once

#include <string>

#include "chips/controllers/commands.hpp"
#include "chips/units.hpp"

namespace panelscope::chips {

struct Field {
  std::string name;
  std::uint8_t command = 0;
  /// Counted from 0. A field of more than 8 bits takes this and the next, high byte first.
  int parameter = 0;
  int shift = 0;
  int bits = 1;
  std::string meaning;
  /// Codes beyond these are reserved, and act as the nearest.
  int least = 0;
  int most = 0;
  /// Of a field that sets a voltage.
  Volts (*volts)(int code) = nullptr;
  /// Of a field of a gamma register: the level that it moves.
  int level = -1;

  [[nodiscard]] int last_parameter() const { return parameter + (bits > 8 ? 1 : 0); }
  [[nodiscard]] bool is_gamma() const { return command == dcs::PGAMMA || command == dcs::NGAMMA; }
  /// Sorts gamma fields by their levels, and before all others.
  [[nodiscard]] unsigned place_in_list() const { return static_cast<unsigned>(level); }
  /// Of a field of E0: the name of the same one in E1.
  [[nodiscard]] std::string negative_twin() const { return name.substr(0, 1) + 'N' + name.substr(2); }
  /// `parameters` must reach to its last.
  [[nodiscard]] int read(std::span<const std::uint8_t> parameters) const;
  void write(std::span<std::uint8_t> parameters, int code) const;
};

/// The gamma fields are VP0 to VP63 and VN0 to VN63 by their levels, and JP0 to JN1 on the ST7789V. Each
/// comes after those that its level depends on.
std::span<const Field> fields_of(ControllerModel model);
/// Null if the chip has none of that name.
const Field* find_field(ControllerModel model, std::string_view name);
/// Throws std::logic_error if it has none.
const Field& field_of(ControllerModel model, std::string_view name);

/// The fields that these parameters reach, as "VCOMS=29 (0.825 V)" with a space between each two.
std::string decoded_fields(ControllerModel model, std::uint8_t command,
                           std::span<const std::uint8_t> parameters);

}  // namespace panelscope::chips
