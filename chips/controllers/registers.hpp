// A controller's command decoder: the parameters that each command last had, and the modes that commands
// switch. A parameter holds from the moment that it comes, and those that are left out keep their values.
#pragma once

#include <array>

#include "chips/controllers/fields.hpp"
#include "chips/controllers/parts.hpp"
#include "chips/controllers/sequence.hpp"

namespace panelscope::chips {

struct Modes {
  bool awake = false;
  bool display_on = false;
  bool partial = false;
  bool scrolling = false;
  bool inverted = false;
  bool idle = false;
  bool tearing_signal = false;

  bool operator==(const Modes&) const = default;
};

class Registers {
 public:
  /// As after a reset. `size` is one of the part's.
  Registers(ControllerModel model, MemorySize size);
  explicit Registers(ControllerModel model) : Registers(model, controller_part(model).sizes.front()) {}

  /// What a command does by itself, before any parameter. Unknown ones do nothing.
  void begin(std::uint8_t command);
  /// Surplus parameters do nothing.
  void write(std::uint8_t command, int index, std::uint8_t value);
  void run(const Sequence& sequence);

  [[nodiscard]] ControllerModel model() const { return model_; }
  [[nodiscard]] MemorySize size() const { return size_; }
  [[nodiscard]] const Modes& modes() const { return modes_; }
  [[nodiscard]] std::span<const std::uint8_t> parameters(std::uint8_t command) const;

  /// As it was written, even if that is reserved.
  [[nodiscard]] int code(const Field& field) const { return field.read(parameters(field.command)); }
  /// As the chip acts on it.
  [[nodiscard]] int operator[](std::string_view name) const;
  [[nodiscard]] Volts volts(std::string_view name) const;
  /// Of the field that has one for each of normal, idle and partial mode: the one that holds now.
  [[nodiscard]] int for_mode(std::string_view name) const;
  /// A flag as it acts: with the module's own reversal of it, X and its name. False if the chip has neither.
  [[nodiscard]] bool flag(std::string_view name) const;
  /// Whether a pixel's code c is shown as level 63 - c.
  [[nodiscard]] bool inverts_codes() const;
  /// The columns and rows that the host can address.
  [[nodiscard]] MemorySize address_range() const;

  void set(const Field& field, int code) { field.write(stored(field.command), code); }

  bool operator==(const Registers&) const = default;

 private:
  std::span<std::uint8_t> stored(std::uint8_t command);
  void reset_window();
  void load_curve(int curve);

  ControllerModel model_;
  MemorySize size_;
  Modes modes_;
  /// The parameters of all commands, end to end.
  std::array<std::uint8_t, 448> bytes_{};
};

}  // namespace panelscope::chips
