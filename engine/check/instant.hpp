// What the rules see: the pins that a waveform has, and what happens on them at one instant.
#pragma once

#include <array>
#include <cstdint>

#include "engine/drive/pins.hpp"

namespace panelscope::check {

/// A bit for each pin.
using PinMask = std::uint64_t;
static_assert(kPinNames.names.size() <= 64);

constexpr PinMask mask_of(Pin pin) { return PinMask{1} << static_cast<int>(pin); }

constexpr bool is_video(Pin pin) { return pin >= Pin::VA && pin <= Pin::VC; }
/// Inputs that the chips pull low themselves, so that a board may leave them open.
constexpr PinMask kPulledDown =
    mask_of(Pin::POLA) | mask_of(Pin::POLB) | mask_of(Pin::Q1H) | mask_of(Pin::Q2H);

/// How a waveform was obtained.
struct Probe {
  /// The pins that it really has, without those that the module supplies.
  PinSet pins;
  /// Zero where times are exact, as in a simulation.
  Picoseconds sample_period{};
  /// Pins whose levels count although they may not come from the waveform.
  PinSet tied = {};

  [[nodiscard]] bool has(Pin pin) const { return pins.has(pin); }
  [[nodiscard]] bool parallel_rgb() const { return has(Pin::PCLK) || tied.has(Pin::PCLK); }
  /// The drive is on while all of these are high.
  [[nodiscard]] PinMask drive_pins() const;
};

enum class Edge : std::uint8_t {
  rise,
  fall,
  change,
  /// On a clock: an edge that takes data for the glass. On a data pin: the edge that takes it.
  take,
  /// On a clock: such an edge, but not the last of its line, so that no pause may follow.
  take_inner,
};

struct Event {
  Pin pin;
  Edge edge;
};

struct Instant {
  Picoseconds time{};
  /// The pins that are high up to this instant, which is what a clock edge sees, and from it on.
  PinMask before = 0;
  PinMask after = 0;
  /// The same for the pins that are X or Z in any bit.
  PinMask unknown_before = 0;
  PinMask unknown_after = 0;
  std::array<PinMask, 5> events{};

  PinMask& operator[](Edge edge) { return events[static_cast<std::size_t>(edge)]; }
  PinMask operator[](Edge edge) const { return events[static_cast<std::size_t>(edge)]; }
  [[nodiscard]] bool has(Event event) const {
    return (events[static_cast<std::size_t>(event.edge)] & mask_of(event.pin)) != 0;
  }
  [[nodiscard]] bool was_high(Pin pin) const { return (before & mask_of(pin)) != 0; }
  [[nodiscard]] bool is_high(Pin pin) const { return (after & mask_of(pin)) != 0; }
};

/// The pins that play each part on one kind of module.
struct Roles {
  explicit Roles(const Panel& panel);

  Event clock{Pin::CK, Edge::rise};
  Event latch{Pin::LS, Edge::rise};
  Pin line_start = Pin::SP;  ///< An STN has none: its line starts at the latch.
  Event row_clock{Pin::GCK, Edge::rise};
  Pin frame_start = Pin::GSP;
  Pin polarity = Pin::REV;
  /// The shift clock, or the three of an analog driver that samples in sequence.
  std::vector<Pin> clocks;
  std::vector<Pin> data;
};

}  // namespace panelscope::check
