// Holds the commands that a controller gets against its datasheet: their waits, codes, parameters and
// windows, and the registers that they leave.
#pragma once

#include "engine/modules/bus_module.hpp"

namespace panelscope::spi {

class CommandRules {
 public:
  /// The registers must outlive it.
  CommandRules(const chips::Registers& registers, Volts supply_v)
      : registers_(registers), supply_v_(supply_v) {}

  /// RES has risen, after so long. Nothing if its fall was not seen.
  void reset_ends(Picoseconds time, std::optional<Picoseconds> length);
  /// Before the chip acts on it.
  void command_begins(Picoseconds time, std::uint8_t code);
  /// One that is `cut_off` by the recording may have had more parameters.
  void command_ends(const BusCommand& command, bool cut_off);
  /// For what the bus itself has found.
  void add(Picoseconds time, Violation violation);

  /// With what the registers hold now. `ended` also counts a window that no pixels have used.
  [[nodiscard]] check::Report report(bool ended) const;

 private:
  /// A reset or a command after which the chip needs time.
  struct Upheaval {
    std::optional<Picoseconds> time;
    /// Before any command, and before `guarded`.
    Picoseconds wait{};
    Picoseconds long_wait{};
    std::uint8_t guarded = 0;
  };
  enum Cause : std::uint8_t { res, swreset, slpin, slpout };

  void judge_waits(Picoseconds time, std::uint8_t code);
  void judge_window(Picoseconds time, check::Report& report) const;
  void judge_state(check::Report& report) const;

  const chips::Registers& registers_;
  Volts supply_v_;
  check::Report found_;
  std::array<Upheaval, 4> upheavals_;
  /// Of a pulse on RES that was too short, until a proper one makes up for it or a command follows.
  std::optional<Violation> short_reset_;
  /// When the registers, and when the window, last changed without having been judged.
  std::optional<Picoseconds> changed_;
  std::optional<Picoseconds> window_set_;
};

}  // namespace panelscope::spi
