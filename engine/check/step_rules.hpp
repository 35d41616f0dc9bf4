// Holds the frames against each other: while the rows are written, each must have as many lines, latch pulses
// and start pulses as the rest. Blanking hides a lost or extra row clock from any count of a whole frame, yet
// it moves the picture below it. What every frame does, such as doubling lines, is taken as meant.
#pragma once

#include <array>
#include <map>
#include <optional>

#include "engine/check/instant.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class StepRules {
 public:
  StepRules(const Panel& panel, const Probe& probe);

  void begin_frame() { counts_ = {}; }
  /// `among_rows` is true from the first row's clock to the last one's.
  void follow(const Instant& now, bool line_starts, bool among_rows);
  /// A row clock finds the frame's start pulse high anew.
  void take_start_pulse() { ++counts_[kStartPulses]; }
  /// For a frame that reached its last row with the drive on throughout.
  void end_frame(Picoseconds start);
  void report(Report& report) const;

 private:
  enum Counted : std::uint8_t { kLines, kLatches, kStartPulses };
  using Counts = std::array<std::int64_t, 3>;
  struct Frames {
    std::int64_t count = 0;
    Picoseconds first{};
  };

  Protocol protocol_;
  Counts plain_;
  Picoseconds doubt_;
  Counts counts_{};
  /// The frames by their counts.
  std::map<Counts, Frames> kinds_;
  std::optional<Picoseconds> first_frame_;
  std::optional<Picoseconds> last_pulse_;
  std::optional<Picoseconds> last_row_clock_;
  /// Whether sampling may put a pulse on either side of a row clock.
  bool uncertain_ = false;
};

}  // namespace panelscope::check
