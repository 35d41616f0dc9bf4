// Holds one supply, where a trace gives it in volts, against the datasheet.
//
// The absolute ratings hold at all times. The recommended range holds while the chips work, and a supply
// may pass below it on its way up or down. Noise may cross a limit, but the level that it rides on may not.
#pragma once

#include <optional>

#include "engine/modules/module_kind.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class SupplyRules {
 public:
  /// What the other pins say about the need for this supply.
  enum class Need : std::uint8_t {
    /// The glass is blanked, so it may have any voltage below its range.
    none,
    /// It must be right while the scan runs, but this is a proper time for it to go off.
    may_go,
    /// Nothing shows that it is meant to go off, so a brief loss of it is a dip.
    likely,
    /// DISPOFF is high, so it may not even ramp down.
    certain,
  };

  SupplyRules(const Panel& panel, Pin pin);

  void set_volts(Picoseconds time, Volts volts);
  /// Must see every instant. `on` is the pin's logic level, and `row_clock` whether the scan moves on.
  void follow(Picoseconds time, bool on, Need need, bool row_clock);
  /// The recording breaks off.
  void pause(Picoseconds time);
  void report(Report& report, Picoseconds end) const;

  /// Whether the trace gives volts at all.
  [[nodiscard]] bool measured() const { return first_time_.has_value(); }
  /// With noise smoothed and taken in the waveform's favour. Nothing below the recommended range.
  [[nodiscard]] std::optional<Volts> working_v() const;
  [[nodiscard]] Volts highest_v() const { return highest_v_; }
  /// Whether it has a voltage, but never one that the chips can work with.
  [[nodiscard]] bool always_wrong() const;

 private:
  /// The breaches of a waveform in which every value counts, and of one with noise.
  struct Breaches {
    Excursions absolute;
    Excursions high;
    Tally dips;
    bool was_in_range = false;
    /// The start and the lowest point of what is a dip if the supply comes back.
    std::optional<Picoseconds> dip_start;
    Volts dip_v = 0;
    bool went_off = false;
    /// Whether it counts even if the supply does not come back.
    bool certain = false;
  };

  [[nodiscard]] bool noisy() const;
  void judge_high(Picoseconds time);
  void follow_dip(Breaches& breaches, Picoseconds time, Volts floor_v) const;
  void end_dip(Breaches& breaches, bool counts) const;
  void follow_step(Picoseconds time, Volts step_v);
  void add_to_mean(Picoseconds time);
  void forget_scan();
  void forget_dips();

  Pin pin_;
  SupplyRating rating_;
  std::string what_;
  Picoseconds frame_period_;
  Volts noise_v_;

  std::optional<Picoseconds> first_time_;
  std::optional<Picoseconds> since_;  ///< Of the present value; nothing in a gap.
  Volts volts_ = 0;
  Volts smooth_v_ = 0;
  Volts furthest_v_ = 0;  ///< From ground, to either side.
  Volts highest_v_ = 0;
  Volts last_step_v_ = 0;
  Picoseconds run_start_{};  ///< Since when, and for how many steps, it has moved the same way.
  std::int64_t run_steps_ = 0;
  int reversals_ = 0;
  bool on_ = false;
  std::optional<Picoseconds> last_row_clock_;

  /// The supply is read at each row clock, and averaged over half a frame.
  Picoseconds mean_start_{};
  Volts sum_v_ = 0;
  std::int64_t readings_ = 0;
  std::optional<Volts> last_mean_v_;
  Excursions mean_high_;
  Excursions rests_low_;

  Breaches exact_;
  Breaches beyond_noise_;
};

}  // namespace panelscope::check
