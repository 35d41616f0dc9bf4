// Finds X and Z where they matter: on a control pin during the scan, and in data that reaches the glass.
#pragma once

#include <array>

#include "engine/check/instant.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class UnknownRules {
 public:
  UnknownRules(const Panel& panel, const Probe& probe);

  /// Must see every instant. `scanning` says whether a frame is under way.
  void follow_controls(const Instant& now, bool scanning);
  /// On a module's own pins. `data_lines` counts the lines that have brought data, and `row_shown` says
  /// whether the row that was on up to this instant is one of the glass.
  void follow_data(const Instant& now, std::int64_t data_lines, bool row_shown);
  void follow_pixels(const Instant& now);
  void restart();
  void report(Report& report) const;

 private:
  void note(Picoseconds time, PinMask pins);

  Protocol protocol_;
  Probe probe_;
  PinMask drive_pins_;
  PinMask pulled_down_ = pins_with(&PinTraits::pulled_down).mask();
  PinMask data_ = 0;

  std::optional<Picoseconds> start_;
  PinMask ever_known_ = 0;
  PinMask unknown_in_scan_ = 0;
  PinMask noted_controls_ = 0;
  /// The pins that have brought X or Z to the line being sent, the one latched, and the one before that.
  PinMask in_line_ = 0;
  PinMask in_latch_ = 0;
  PinMask in_last_latch_ = 0;
  std::int64_t data_lines_ = 0;
  Picoseconds latch_time_{};
  Picoseconds row_start_{};
  std::array<Tally, kPinCount> breaches_{};
};

}  // namespace panelscope::check
