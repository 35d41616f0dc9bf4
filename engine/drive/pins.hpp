// The pins at a module's connector, for every kind of module.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/panel/panel.hpp"

namespace panelscope {

// clang-format off
enum class Pin : std::uint8_t {
  CK, SP, LS, REV, XA, YA, ZA, XB, YB, ZB, POLA, POLB, GCK, GSP,
  CPH1, CPH2, CPH3, STH, OE, Q1H, Q2H, VA, VB, VC,
  XCK, LP, YD, FR, DISPOFF, D, DU, DL,
  PCLK, HSYNC, VSYNC, DE, R, G, B,
  VDD, VLCD,
};
struct PinNames : Names<Pin, 41> {
  /// Also by the names that the datasheets have for it, such as SPOI, POL1, DI or VLS.
  [[nodiscard]] std::optional<Pin> find(std::string_view name) const;
};
constexpr PinNames kPinNames{{{
  "CK", "SP", "LS", "REV", "XA", "YA", "ZA", "XB", "YB", "ZB", "POLA", "POLB", "GCK", "GSP",
  "CPH1", "CPH2", "CPH3", "STH", "OE", "Q1H", "Q2H", "VA", "VB", "VC",
  "XCK", "LP", "YD", "FR", "DISPOFF", "D", "DU", "DL",
  "PCLK", "HSYNC", "VSYNC", "DE", "R", "G", "B",
  "VDD", "VLCD",
}}};
// clang-format on

/// The pin `steps` places on from `first`: XA to ZB, CPH1 to CPH3, VA to VC.
constexpr Pin operator+(Pin first, int steps) { return static_cast<Pin>(static_cast<int>(first) + steps); }

class PinSet {
 public:
  constexpr PinSet() = default;
  constexpr PinSet(std::initializer_list<Pin> pins) : PinSet(std::span(pins.begin(), pins.size())) {}
  constexpr explicit PinSet(std::span<const Pin> pins) {
    for (const Pin pin : pins) add(pin);
  }

  constexpr void add(Pin pin) { bits_ |= std::uint64_t{1} << static_cast<int>(pin); }
  [[nodiscard]] constexpr bool has(Pin pin) const { return (bits_ >> static_cast<int>(pin) & 1) != 0; }

 private:
  std::uint64_t bits_ = 0;
};

/// Parallel RGB, which goes to a panel's own controller.
inline constexpr std::array kRgbPins{Pin::PCLK, Pin::HSYNC, Pin::VSYNC, Pin::DE, Pin::R, Pin::G, Pin::B};
/// Whether the logic supply and the drive supply are up. Only the checker reads them.
inline constexpr std::array kSupplyPins{Pin::VDD, Pin::VLCD};

/// The pins that this panel's chips listen to, as they are strapped.
std::vector<Pin> module_pins(const Panel& panel);
/// 1 for a logic pin, the width of a bus, 0 for video. R, G and B have 8.
int pin_bits(const Panel& panel, Pin pin);

/// 0 or 1 for a logic pin or a supply, a number for a bus, millivolts for video.
class PinLevels {
 public:
  std::uint16_t& operator[](Pin pin) { return levels_[static_cast<std::size_t>(pin)]; }
  std::uint16_t operator[](Pin pin) const { return levels_[static_cast<std::size_t>(pin)]; }
  [[nodiscard]] bool high(Pin pin) const { return (*this)[pin] != 0; }
  bool operator==(const PinLevels&) const = default;

 private:
  std::array<std::uint16_t, kPinNames.names.size()> levels_{};
};

/// Whatever takes pin changes. Time never goes back, and all changes of one instant come in one call.
class PinSink {
 public:
  virtual ~PinSink() = default;
  virtual void set_pins(Picoseconds time, const PinLevels& levels) = 0;
};

}  // namespace panelscope
