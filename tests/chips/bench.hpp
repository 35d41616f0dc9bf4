// Test benches that drive a chain of column drivers through its pins, and ways to read its outputs.
#pragma once

#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

#include "chips/analog_source.hpp"
#include "chips/digital_source.hpp"
#include "chips/segment_driver.hpp"

namespace panelscope::chips::bench {

using Codes = std::vector<std::uint8_t>;
using Video = std::vector<Millivolts>;

inline const Part& part_named(std::string_view name) {
  const Part* part = find_part(name);
  if (part == nullptr) throw std::invalid_argument("no part " + std::string(name));
  return *part;
}

/// Equally strapped chips, with the start pulse wired to the end at which they expect it.
inline Wiring wire(std::string_view name, int count = 1, const Straps& straps = {}) {
  const Part& part = part_named(name);
  return {.part = &part,
          .straps = std::vector(count, straps),
          .start_at_left = part.strap(straps, part.direction_pin)};
}

/// The place in the hold memory of the output with this datasheet name; nothing if it is unused.
inline std::optional<int> place_of(const Wiring& wiring, const std::string& pin) {
  for (int output = 0; output < wiring.part->outputs; ++output) {
    if (wiring.part->output_name(output) == pin) return wiring.part->active_index(wiring.straps[0], output);
  }
  throw std::invalid_argument("no output " + pin);
}

/// What the active outputs of all chips hold, from the left.
template <class Chain>
auto held(const Chain& chain) {
  std::vector<typename decltype(chain.chips()[0].memory().hold())::value_type> all;
  for (const auto& chip : chain.chips()) std::ranges::copy(chip.memory().hold(), std::back_inserter(all));
  return all;
}

/// Which chips have ever taken data, from the left.
template <class Chain>
std::vector<bool> reached(const Chain& chain) {
  std::vector<bool> flags;
  for (const auto& chip : chain.chips()) flags.push_back(chip.memory().sampled());
  return flags;
}

/// 1 to 61 over and over: never the power-up value, and with a period that divides no chip's width.
inline Codes counting_codes(int count) {
  Codes codes(count);
  for (int i = 0; i < count; ++i) codes[i] = static_cast<std::uint8_t>(1 + i % 61);
  return codes;
}

template <class Sample>
std::vector<Sample> reversed(std::vector<Sample> samples) {
  std::ranges::reverse(samples);
  return samples;
}

struct DigitalBench {
  explicit DigitalBench(const Wiring& board, int ports = 2) : wiring(board), chain(board), lanes(3 * ports) {}

  bool apply() { return chain.set_pins(pins); }

  void tick() {
    apply();
    pins.ck = true;
    apply();
    pins.ck = false;
    apply();
  }

  /// A start pulse and, `delay` clocks after it, the codes. Lanes without data carry 62.
  void send(const Codes& codes, int delay = 1) {
    for (int clock = 0; clock < delay + std::ssize(codes) / lanes; ++clock) {
      pins.sp = clock == 0;
      pins.bus.data.fill(62);
      if (clock >= delay) std::copy_n(codes.begin() + (clock - delay) * lanes, lanes, pins.bus.data.begin());
      tick();
    }
    pins.sp = false;
  }

  void latch() {
    apply();
    pins.ls = true;
    apply();
    pins.ls = false;
    apply();
  }

  Codes show(const Codes& codes, int delay = 1) {
    send(codes, delay);
    latch();
    return held(chain);
  }

  [[nodiscard]] int code_at(const std::string& pin) const {
    return held(chain)[place_of(wiring, pin).value()];
  }

  Wiring wiring;
  DigitalChain chain;
  int lanes;
  DigitalPins pins;
};

struct AnalogBench {
  explicit AnalogBench(const Wiring& board)
      : wiring(board), chain(board), pins{.oe = board.part->strap(board.straps[0], "EDGSL")} {}

  bool apply() { return chain.set_pins(pins); }

  /// One pulse of CPH1 (0), CPH2 or CPH3.
  void pulse(int phase) {
    apply();
    pins.cph[phase] = true;
    apply();
    pins.cph[phase] = false;
    apply();
  }

  /// A start pulse and, `delay` clocks after it, a VA, VB, VC triple for each round of the three clocks.
  void send(const Video& video, int delay = 1) {
    for (int clock = 0; clock < delay + std::ssize(video) / 3; ++clock) {
      pins.sth = clock == 0;
      pins.bus.video.fill(4999);
      if (clock >= delay) std::copy_n(video.begin() + (clock - delay) * 3, 3, pins.bus.video.begin());
      for (int phase = 0; phase < 3; ++phase) pulse(phase);
    }
    pins.sth = false;
  }

  /// One pulse of OE.
  void latch() {
    for (int edge = 0; edge < 2; ++edge) {
      pins.oe = !pins.oe;
      apply();
    }
  }

  Video show(const Video& video, int delay = 1) {
    send(video, delay);
    latch();
    return held(chain);
  }

  [[nodiscard]] int millivolts_at(const std::string& pin) const {
    return held(chain)[place_of(wiring, pin).value()];
  }

  Wiring wiring;
  AnalogChain chain;
  AnalogPins pins;
};

struct SegmentBench {
  explicit SegmentBench(const Wiring& board, int bus_bits) : chain(board), lanes(bus_bits) {}

  bool apply() { return chain.set_pins(pins); }

  void tick(int data) {
    pins.d = static_cast<std::uint8_t>(data);
    pins.xck = true;
    apply();
    pins.xck = false;
    apply();
  }

  /// The first bit of each clock goes on the highest data pin. Pins beyond the bus are tied high.
  void send(const Codes& bits) {
    for (auto first = bits.begin(); first != bits.end(); first += lanes)
      tick(std::accumulate(first, first + lanes, 0xf, [](int word, int bit) { return word << 1 | bit; }));
  }

  void latch() {
    pins.lp = true;
    apply();
    pins.lp = false;
    apply();
  }

  Codes show(const Codes& bits) {
    send(bits);
    latch();
    return held(chain);
  }

  SegmentChain chain;
  int lanes;
  SegmentPins pins;
};

}  // namespace panelscope::chips::bench
