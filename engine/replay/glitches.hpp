// False pulses on the logic pins of a capture: removing them, and noticing them.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "engine/drive/pins.hpp"

namespace panelscope {

/// Drops pulses shorter than a pin's minimum. The edges that remain keep their times.
class GlitchFilter {
 public:
  /// `min_pulses` are as `--min-pulse` takes them; `pins` are the logic pins in use.
  GlitchFilter(std::span<const std::string> min_pulses, const std::vector<Pin>& pins);

  [[nodiscard]] bool active() const { return !watches_.empty(); }
  /// Hands on what is old enough to be certain.
  void set_pins(Picoseconds time, const PinLevels& levels, PinSink& sink);
  /// Hands on the rest, at the end or at a gap.
  void flush(PinSink& sink);
  /// When the first pulse that was dropped began.
  [[nodiscard]] std::optional<Picoseconds> first_dropped() const { return first_dropped_; }

 private:
  struct Watch {
    Pin pin;
    Picoseconds min_pulse;
    std::optional<Picoseconds> edge = std::nullopt;
  };
  struct Instant {
    Picoseconds time;
    PinLevels levels;
  };

  std::vector<Watch> watches_;
  Picoseconds delay_{};
  std::deque<Instant> waiting_;
  std::optional<Picoseconds> first_dropped_;
};

/// Finds pulses on clocks and syncs that are far shorter than that pin's usual ones.
class GlitchSpotter {
 public:
  explicit GlitchSpotter(const std::vector<Pin>& pins);

  void see(Picoseconds time, const PinLevels& levels);
  /// The recording breaks off, so the pulses that are open have no width.
  void pause();
  /// Adds a note for each pin that has shown glitches since it was last asked.
  void add_notes(std::vector<std::string>& notes);

 private:
  /// Pulses whose widths have the same power of two.
  struct Octave {
    std::int64_t count = 0;
    Picoseconds first{};
    Picoseconds longest{};
  };
  struct Watch {
    Pin pin{};
    bool noted = false;
    bool high = false;
    /// The first change may only be the end of a reset, so it starts no pulse.
    bool has_changed = false;
    std::optional<Picoseconds> edge = std::nullopt;
    std::array<std::array<Octave, 64>, 2> by_level{};
  };

  std::vector<Watch> watches_;
  bool begun_ = false;
};

}  // namespace panelscope
