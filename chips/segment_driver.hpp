// The LH1549 segment driver for passive matrices. bias.hpp has its output truth table.
//
//   XCK   falling edge takes four bits (MD low) or eight (MD high)
//   D     the highest bit of the first clock goes to Y1 (SHL high) or Y160 (SHL low)
//   LP    falling edge copies the data latch into the line latch and restarts the enable chain
//   EIO   a chip takes data from the clock at which its enable input is low, stops by itself after
//         160 bits, and pulls its enable output low for one clock. The first chip's is tied low
//
// Not emulated: TEST1 and TEST2, output delays, the change of output resistance with V0.
#pragma once

#include <array>
#include <cstdint>

#include "chips/cascade.hpp"
#include "chips/line_memory.hpp"
#include "chips/shift_register.hpp"

namespace panelscope::chips {

struct SegmentPins {
  bool xck = false;
  bool lp = false;
  std::uint8_t d = 0;
};

class SegmentDriver {
 public:
  /// The chip has no start pulse, so it has no use for a delay after one.
  SegmentDriver(const Part& part, const Straps& straps, int /*start_delay_clocks*/);

  bool clock(bool enable, std::uint8_t data);
  void load(std::span<const std::uint8_t> bits);
  void latch();

  [[nodiscard]] bool idle() const { return shift_.idle(); }
  [[nodiscard]] const LineMemory<std::uint8_t>& memory() const { return memory_; }

 private:
  int lanes_;
  /// Bits wait here until there are eight, so a lone nibble at the end of a line is lost.
  std::array<std::uint8_t, 8> converter_{};
  ShiftRegister shift_;
  LineMemory<std::uint8_t> memory_;
};

class SegmentChain {
 public:
  explicit SegmentChain(const Wiring& wiring) : cascade_(wiring) {}

  /// The pin path. Data that changes together with the clock counts with its earlier level.
  /// Returns whether the line latches were loaded.
  bool set_pins(const SegmentPins& pins);
  /// The line path: all the bits between two latch pulses, one in each byte.
  void load_line(std::span<const std::uint8_t> bits);

  [[nodiscard]] std::span<const SegmentDriver> chips() const { return cascade_.chips(); }

 private:
  Cascade<SegmentDriver> cascade_;
  SegmentPins pins_;
  bool line_begun_ = false;
};

}  // namespace panelscope::chips
