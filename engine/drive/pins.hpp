// The pins at a module's connector, for every kind of module.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "engine/panel/panel.hpp"

namespace panelscope {

// clang-format off
enum class Pin : std::uint8_t {
  CK, SP, LS, REV, XA, YA, ZA, XB, YB, ZB, POLA, POLB, GCK, GSP,
  CPH1, CPH2, CPH3, STH, OE, Q1H, Q2H, VA, VB, VC,
  XCK, LP, YD, FR, DISPOFF, D, DU, DL,
};
constexpr Names<Pin, 32> kPinNames{{
  "CK", "SP", "LS", "REV", "XA", "YA", "ZA", "XB", "YB", "ZB", "POLA", "POLB", "GCK", "GSP",
  "CPH1", "CPH2", "CPH3", "STH", "OE", "Q1H", "Q2H", "VA", "VB", "VC",
  "XCK", "LP", "YD", "FR", "DISPOFF", "D", "DU", "DL",
}};
// clang-format on

/// The pin `steps` places on from `first`: XA to ZB, CPH1 to CPH3, VA to VC.
constexpr Pin operator+(Pin first, int steps) { return static_cast<Pin>(static_cast<int>(first) + steps); }

/// 0 or 1 for a logic pin, a number for a bus, millivolts for video.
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
