// The part that each pin plays in a module's waveform. The checker and the player of traces work from it.
#pragma once

#include <optional>
#include <vector>

#include "engine/drive/pins.hpp"

namespace panelscope {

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

/// When the level of FR or REV comes to act on the outputs.
enum class PolarityTaken : std::uint8_t { at_once, at_latch_edge, while_latch_high };

struct Protocol {
  Event clock{};
  Event latch{};
  /// The start pulse of a line. Where there is none, this is the latch.
  Pin line_start{};
  Event row_clock{};
  Pin frame_start{};
  Pin polarity{};
  PolarityTaken polarity_taken = PolarityTaken::at_once;
  /// Blanks the display when low.
  std::optional<Pin> enable = std::nullopt;
  /// The shift clock, or each phase of it for a driver that samples in sequence.
  std::vector<Pin> clocks = {};
  std::vector<Pin> data = {};
  /// With several phases: the data pin that one of them takes, given the pins that are high.
  Pin (*data_of_phase)(int phase, bool rightward, PinMask high) = nullptr;
  /// A column driver stores so many dots at a time, so a line must bring a multiple of them.
  int stored_dots = 1;
  /// A frame with more than one blank line for so many rows is likely meant for other glass.
  int rows_a_blank_line = 5;
  /// Whether frames may be the two fields of interlaced video.
  bool interlaced = false;
  /// Inverts the data when high.
  std::optional<Pin> data_inversion = std::nullopt;

  [[nodiscard]] bool has_line_start() const { return line_start != latch.pin; }
  [[nodiscard]] bool latch_shifts_rows() const { return latch.pin == row_clock.pin; }
};

}  // namespace panelscope
