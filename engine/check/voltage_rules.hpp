// The rules on pins that a trace gives in volts: both supplies, video, and logic inputs.
#pragma once

#include <map>

#include "engine/check/instant.hpp"
#include "engine/check/supply_rules.hpp"

namespace panelscope::check {

class VoltageRules {
 public:
  VoltageRules(const Panel& panel, const Probe& probe);

  /// Comes before the instant that it belongs to. `bit` is the place in a bus.
  void set_volts(Picoseconds time, Pin pin, int bit, Volts volts);
  /// Must see every instant, with its `take` events.
  void follow(const Instant& now, bool row_clock);
  void pause(Picoseconds time);
  void report(Report& report, Picoseconds end) const;

  [[nodiscard]] const SupplyRules& logic_supply() const { return logic_; }
  /// The supplies that are in volts, and those of them that are below their range or never usable.
  [[nodiscard]] PinMask measured_supplies() const;
  [[nodiscard]] PinMask low_supplies() const;
  [[nodiscard]] PinMask wrong_supplies() const;

 private:
  struct Input {
    Volts volts = 0;
    /// What takes over from `volts` once the clock edges of this instant have seen it.
    std::optional<Volts> next_v;
    Excursions absolute;
    /// Of video.
    Tally sampled_too_high;
    /// Of logic: since when it has read as it does, and how near to the rail it has come.
    std::optional<Picoseconds> since;
    Volts best_v = 0;
    bool first_level = true;
    Tally weak_high;
    Tally weak_low;
  };

  void follow_video(const Instant& now, Pin pin, Input& input);
  void follow_logic(Picoseconds time, Input& input) const;
  void judge_level(Input& input) const;

  Probe probe_;
  Panel panel_;
  std::optional<Pin> enable_;
  Picoseconds frame_period_;
  SupplyRules logic_;
  SupplyRules drive_;
  std::map<std::pair<Pin, int>, Input> inputs_;
  bool video_without_supply_ = false;
};

}  // namespace panelscope::check
