// Holds a waveform against the datasheets of a panel's chips and against the rules of its protocol.
// Its memory does not grow with the length of the waveform.
#pragma once

#include "engine/check/ac_rules.hpp"
#include "engine/check/frame_rules.hpp"
#include "engine/check/line_rules.hpp"
#include "engine/check/power_rules.hpp"
#include "engine/check/rgb_rules.hpp"

namespace panelscope::check {

class Checker final : public PinSink {
 public:
  Checker(const Panel& panel, const Probe& probe);

  /// The first call gives the levels that the waveform starts with, which are not edges.
  void set_pins(Picoseconds time, const PinLevels& levels) override;

  /// As if the waveform ended at `end`, or else at its last instant. The panel's own operating
  /// conditions come first, then the rest in order of time.
  [[nodiscard]] Report report(std::optional<Picoseconds> end = std::nullopt) const;

 private:
  [[nodiscard]] Instant next_instant(Picoseconds time, const PinLevels& levels);

  Probe probe_;
  std::vector<Violation> conditions_;
  std::vector<Pin> watched_;
  std::optional<Picoseconds> time_;
  PinLevels levels_;
  PinMask high_ = 0;

  AcRules ac_;
  LineRules lines_;
  FrameRules frames_;
  PowerRules power_;
  RgbRules rgb_;
};

}  // namespace panelscope::check
