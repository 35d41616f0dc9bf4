// Sharp's digital TFT source drivers: LH168A, LH168B, LH168G, LH168R and their relatives.
//
//   CK           rising edge takes SP, or one pixel from each port
//   SP           start pulse, into SPOI (LBR high) or SPIO (LBR low)
//   XA YA ZA     port A: the first pixel of a clock
//   XB YB ZB     port B: the second; ignored in a one-port mode
//   LBR          high fills from the first triple of outputs, low from the last. Either way X, Y and Z
//                reach XO, YO and ZO
//   POLA POLB    high turns that port's code c into max - c; POL1 and POL2 on the LH168A
//   LS           rising edge copies the sampling memory into the hold memory
//   REV          taken while LS is high; only on parts with two ladders
//
//   REV xor REV2 | first active output | second | third ...
//   high         |          +          |   -    |   +
//   low          |          -          |   +    |   -
//
// Not emulated: TESTB, supply currents, logic thresholds, the delay of the cascade output.
#pragma once

#include <array>
#include <cstdint>

#include "chips/cascade.hpp"
#include "chips/line_memory.hpp"
#include "chips/shift_register.hpp"

namespace panelscope::chips {

struct DigitalBus {
  std::array<std::uint8_t, 6> data{};  ///< XA, YA, ZA, XB, YB, ZB
  bool pola = false;
  bool polb = false;
};

struct DigitalPins {
  bool ck = false;
  bool sp = false;
  bool ls = false;
  bool rev = false;
  DigitalBus bus = {};
};

class DigitalSource {
 public:
  DigitalSource(const Part& part, const Straps& straps, int start_delay_clocks);

  bool clock(bool start, const DigitalBus& bus);
  void load(std::span<const std::uint8_t> codes, bool pola, bool polb);
  void latch() { memory_.transfer(); }
  void take_rev(bool rev) { rev_ = rev; }

  [[nodiscard]] bool idle() const { return shift_.idle(); }
  [[nodiscard]] const LineMemory<std::uint8_t>& memory() const { return memory_; }
  /// The ladder that an active output reads. Always positive on a part that has only one.
  [[nodiscard]] Polarity polarity(int output) const;

 private:
  int lanes_;
  std::uint8_t max_code_;
  bool alternates_;
  bool rev2_;
  bool rev_ = false;
  ShiftRegister shift_;
  LineMemory<std::uint8_t> memory_;
  std::vector<std::uint8_t> data_latch_;
};

class DigitalChain {
 public:
  explicit DigitalChain(const Wiring& wiring) : cascade_(wiring) {}

  /// The pin path. An input that changes together with a clock edge counts with its earlier level.
  /// Returns whether the hold memories were loaded.
  bool set_pins(const DigitalPins& pins) {
    if (pins.ck && !ck_) clock();
    const bool latched = pins.ls && !ls_;
    if (pins.ls) follow_ls(latched, pins.rev);
    ck_ = pins.ck;
    ls_ = pins.ls;
    sp_ = pins.sp;
    bus_ = pins.bus;
    return latched;
  }
  /// The pin path for a run of clocks with SP and LS low, and POL as the pins last had it. CK falls and rises
  /// `clocks` times. As it falls, port A and with `both_ports` port B take the next of `codes`, while any are
  /// left.
  void run_clocks(std::size_t clocks, std::span<const std::uint8_t> codes, bool both_ports);
  /// The line path: a start pulse and these codes, with POL as the pins last had it.
  void load_line(std::span<const std::uint8_t> codes);

  [[nodiscard]] std::span<const DigitalSource> chips() const { return cascade_.chips(); }

 private:
  void clock();
  template <std::size_t Lanes>
  void run_clocks_on(std::size_t clocks, std::span<const std::uint8_t> codes);
  void follow_ls(bool rose, bool rev);

  Cascade<DigitalSource> cascade_;
  // The pins as they last were.
  bool ck_ = false;
  bool ls_ = false;
  bool sp_ = false;
  DigitalBus bus_;
};

}  // namespace panelscope::chips
