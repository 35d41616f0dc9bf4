// The ASTLC5202A analog TFT source driver and its relatives. It has no DAC: it samples video.
//
//   STH             start pulse, taken on rising CPH1
//   CPH1 CPH2 CPH3  MOD low: each rising edge samples one output of a triple, QA QB QC with R/L
//                   high and QC QB QA with R/L low. MOD high: CPH1 samples all three
//   VA VB VC        video
//   OE              the two banks swap on its rising edge and the outputs float while it is high;
//                   with EDGSL high, on its falling edge and while it is low
//
//   Q1H Q2H | QA QB QC
//    L   L  | VA VB VC
//    L   H  | VC VA VB
//    H   any| VB VC VA
//
// Not emulated: droop of the held samples, the sampling aperture, the output current limit.
#pragma once

#include <array>
#include <cstdint>

#include "chips/cascade.hpp"
#include "chips/line_memory.hpp"
#include "chips/shift_register.hpp"

namespace panelscope::chips {

using Millivolts = std::uint16_t;

struct VideoBus {
  std::array<Millivolts, 3> video{};  ///< VA, VB, VC
  bool q1h = false;
  bool q2h = false;
};

struct AnalogPins {
  std::array<bool, 3> cph{};
  bool sth = false;
  bool oe = false;
  VideoBus bus = {};
};

/// The input (0 for VA) that feeds an output of each triple (0 for QA).
constexpr int video_input(int output, bool q1h, bool q2h) {
  if (q1h) return (output + 1) % 3;
  return q2h ? (output + 2) % 3 : output;
}

class AnalogSource {
 public:
  AnalogSource(const Part& part, const Straps& straps, int start_delay_clocks);

  /// A rising edge of CPH1.
  bool clock(bool start, const VideoBus& bus);
  /// A rising edge of CPH2 (1) or CPH3 (2).
  void clock_phase(int phase, const VideoBus& bus);
  void load(std::span<const Millivolts> video, bool q1h, bool q2h);
  void swap_banks() { memory_.swap_banks(); }

  [[nodiscard]] bool idle() const { return shift_.idle(); }
  [[nodiscard]] const LineMemory<Millivolts>& memory() const { return memory_; }

 private:
  void sample(int triple, int phase, const VideoBus& bus);

  bool simultaneous_;
  ShiftRegister shift_;
  LineMemory<Millivolts> memory_;
};

class AnalogChain {
 public:
  explicit AnalogChain(const Wiring& wiring);

  /// The pin path. An input that changes together with a clock edge counts with its earlier level.
  /// Returns whether the banks swapped.
  bool set_pins(const AnalogPins& pins) {
    if (pins.cph[0] && !pins_.cph[0]) clock();
    for (int phase = 1; phase < 3; ++phase) {
      if (pins.cph[phase] && !pins_.cph[phase]) clock_phase(phase);
    }
    const bool swapped = pins.oe != oe_rest_ && !floating();
    if (swapped) swap_banks();
    pins_ = pins;
    return swapped;
  }
  /// The line path: a start pulse and these VA, VB, VC triples, with Q1H and Q2H as they last were.
  void load_line(std::span<const Millivolts> video);

  [[nodiscard]] bool floating() const { return pins_.oe != oe_rest_; }
  [[nodiscard]] std::span<const AnalogSource> chips() const { return cascade_.chips(); }

 private:
  void clock();
  void clock_phase(int phase);
  void swap_banks();

  Cascade<AnalogSource> cascade_;
  bool oe_rest_;
  AnalogPins pins_;
};

}  // namespace panelscope::chips
