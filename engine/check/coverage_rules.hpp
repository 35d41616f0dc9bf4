// Whether a waveform gave the other rules anything to judge: a whole frame, with the drive on, and data.
#pragma once

#include <optional>

#include "engine/check/instant.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class CoverageRules {
 public:
  /// What the other rules know.
  struct Outcome {
    Picoseconds end;
    /// False while more of the waveform may come.
    bool ended;
    bool frame_under_way;
    /// Supplies whose voltages have a rule of their own.
    PinMask measured_supplies;
  };

  CoverageRules(const Panel& panel, const Probe& probe);

  /// Must see every instant.
  void follow(const Instant& now, bool row_clock);
  /// The recording breaks off until the next instant.
  void pause(Picoseconds time);
  /// `report.frames` must be known.
  void report(Report& report, const Outcome& outcome) const;

 private:
  void report_no_frame(Report& report, const Outcome& outcome) const;
  void report_drive_off(Report& report, const Outcome& outcome) const;
  void report_gaps(Report& report, Picoseconds end) const;

  Probe probe_;
  PinMask drive_pins_;
  std::optional<Pin> enable_;
  Picoseconds frame_period_;
  int rows_;
  /// The pins that a scan moves, with the one that marks its frames first; and those of the picture.
  std::vector<Pin> timing_;
  std::vector<Pin> picture_;

  std::optional<Picoseconds> start_;
  PinMask moved_ = 0;
  PinMask ever_high_ = 0;
  std::int64_t driven_lines_ = 0;
  /// Scanned after the drive has gone off again.
  Tally undriven_lines_;
  std::optional<Picoseconds> gap_start_;
  Picoseconds first_gap_{};
  Picoseconds in_gaps_{};
  std::int64_t gaps_ = 0;
};

}  // namespace panelscope::check
