#include "engine/check/supply_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace panelscope::check {
namespace {

/// A modelled ramp, overshoot or dip turns round a few times. A measured supply does so all the time.
constexpr int kReversalsOfNoise = 8;
/// What noise may add, as a share of the highest recommended voltage, and take, as a share of the lowest.
constexpr double kNoiseAboveShare = 0.05;
constexpr double kNoiseBelowShare = 0.1;
/// What is left of that noise after smoothing.
constexpr double kSmoothedNoiseShare = 0.01;
/// A mean that has moved by less than this share in half a frame is at rest, and not on a ramp.
constexpr double kRestShare = 0.005;
/// A supply that stays this near ground is absent rather than wrong.
constexpr Volts kAbsentV = 0.5;
/// Keeps the mean of values that lie on a limit from being rounded across it.
constexpr Volts kRoundingV = 1e-6;

}  // namespace

SupplyRules::SupplyRules(const Panel& panel, Pin pin)
    : pin_(pin),
      rating_(pin == Pin::VDD ? supplies_of(panel).logic : supplies_of(panel).drive),
      what_(fmt::format("the {} supply of {}",
                        pin == Pin::VDD                    ? "logic"
                        : supplies_of(panel).drive_is_bias ? "drive"
                                                           : "analog",
                        panel.source.chip->name)),
      frame_period_(from_seconds(1 / panel.timing.refresh_hz)),
      noise_v_(kNoiseAboveShare * rating_.recommended_v.max) {}

bool SupplyRules::noisy() const { return reversals_ >= kReversalsOfNoise; }

std::optional<Volts> SupplyRules::working_v() const {
  const Volts level_v = noisy() ? smooth_v_ * (1 + kSmoothedNoiseShare) : volts_;
  return measured() && level_v >= rating_.recommended_v.min ? std::optional(level_v) : std::nullopt;
}

bool SupplyRules::always_wrong() const {
  return highest_v_ < rating_.recommended_v.min && std::abs(furthest_v_) > kAbsentV;
}

void SupplyRules::set_volts(Picoseconds time, Volts volts) {
  if (since_ && time - *since_ > frame_period_ / 2) judge_high(*since_);
  if (since_ && volts != volts_) follow_step(time, volts - volts_);
  constexpr double kSmoothing = 1.0 / 16;
  smooth_v_ += (volts - smooth_v_) * (std::abs(volts - smooth_v_) > noise_v_ ? 1 : kSmoothing);
  if (!first_time_) first_time_ = time;
  since_ = time;
  volts_ = volts;
  highest_v_ = std::max(highest_v_, volts);
  if (std::abs(volts) > std::abs(furthest_v_)) furthest_v_ = volts;

  exact_.absolute.hold_to(time, volts, rating_.absolute_v);
  beyond_noise_.absolute.hold_to(time, volts, rating_.absolute_v, noise_v_);
  const bool working = last_row_clock_ && time - *last_row_clock_ <= frame_period_;
  if (working || volts <= rating_.recommended_v.max) judge_high(time);
  follow_dip(exact_, time, rating_.recommended_v.min);
  follow_dip(beyond_noise_, time, rating_.recommended_v.min * (1 - kNoiseBelowShare));
}

void SupplyRules::follow_step(Picoseconds time, Volts step_v) {
  if (step_v * last_step_v_ < 0) {
    // A slow and smooth swing is the supply's own ripple.
    const bool quick = run_steps_ <= 2 || time - run_start_ < std::chrono::milliseconds(1);
    if (quick && std::abs(step_v) <= 2 * noise_v_ && !noisy()) ++reversals_;
    run_start_ = time;
    run_steps_ = 0;
  }
  ++run_steps_;
  last_step_v_ = step_v;
}

void SupplyRules::judge_high(Picoseconds time) {
  exact_.high.hold_below(time, volts_, rating_.recommended_v.max);
  beyond_noise_.high.hold_below(time, volts_, rating_.recommended_v.max, noise_v_);
}

void SupplyRules::follow_dip(Breaches& breaches, Picoseconds time, Volts floor_v) const {
  if (volts_ >= rating_.recommended_v.min) {
    const bool power_cycle =
        breaches.dip_start && breaches.went_off && time - *breaches.dip_start > frame_period_;
    end_dip(breaches, !power_cycle);
  } else if (breaches.dip_start) {
    breaches.dip_v = std::min(breaches.dip_v, volts_);
  } else if (volts_ < floor_v && breaches.was_in_range && last_row_clock_) {
    breaches.dip_start = time;
    breaches.dip_v = volts_;
    breaches.went_off = false;
  }
}

void SupplyRules::end_dip(Breaches& breaches, bool counts) const {
  if (breaches.dip_start && (counts || breaches.certain))
    breaches.dips.note(*breaches.dip_start, breaches.dip_v, rating_.recommended_v.min);
  breaches.dip_start.reset();
  breaches.certain = false;
  breaches.was_in_range = volts_ >= rating_.recommended_v.min;
}

void SupplyRules::follow(Picoseconds time, bool on, Need need, bool row_clock) {
  on_ = on;
  if (need == Need::none || (need == Need::may_go && !on)) forget_dips();
  if (!on) exact_.went_off = beyond_noise_.went_off = true;
  if (!on || need == Need::none) return forget_scan();
  if (!row_clock) return;
  for (Breaches* breaches : {&exact_, &beyond_noise_}) {
    if (need == Need::certain && breaches->dip_start) breaches->certain = true;
  }
  last_row_clock_ = time;
  judge_high(time);
  add_to_mean(time);
}

void SupplyRules::add_to_mean(Picoseconds time) {
  if (readings_++ == 0) mean_start_ = time;
  sum_v_ += volts_;
  if (time - mean_start_ < frame_period_ / 2) return;
  const Volts mean_v = sum_v_ / static_cast<double>(readings_);
  mean_high_.hold_below(mean_start_, mean_v, rating_.recommended_v.max, kRoundingV);
  const bool rests = last_mean_v_ && std::abs(mean_v - *last_mean_v_) <= kRestShare * std::abs(mean_v);
  if (rests) rests_low_.hold_above(mean_start_, mean_v, rating_.recommended_v.min, kRoundingV);
  last_mean_v_ = mean_v;
  sum_v_ = 0;
  readings_ = 0;
}

void SupplyRules::forget_scan() {
  last_row_clock_.reset();
  last_mean_v_.reset();
  sum_v_ = 0;
  readings_ = 0;
}

void SupplyRules::forget_dips() {
  for (Breaches* breaches : {&exact_, &beyond_noise_}) end_dip(*breaches, false);
}

void SupplyRules::pause(Picoseconds time) {
  if (since_ && time - *since_ > frame_period_ / 2) judge_high(*since_);
  since_.reset();
  forget_scan();
  forget_dips();
}

void SupplyRules::report(Report& report, Picoseconds end) const {
  if (!measured()) {
    report.skip(rating_.symbol, "",
                "no signal in volts is mapped to it, so only the panel's setting is judged");
    return;
  }
  SupplyRules last = *this;
  last.pause(end);
  const Breaches& found = noisy() ? last.beyond_noise_ : last.exact_;
  const Tally& high = found.high.tally().count > 0 ? found.high.tally() : mean_high_.tally();
  Tally low = found.dips.count > 0 ? found.dips : rests_low_.tally();
  if (highest_v_ < rating_.recommended_v.min) low = {1, *first_time_, furthest_v_, rating_.recommended_v.min};
  report.add(high, rating_.symbol, pin_, "V", what_ + " is too high");
  report.add(low, rating_.symbol, pin_, "V",
             what_ + (low.measured < -kAbsentV ? " is reversed" : " is too low"));
  report.add(found.absolute.tally(), "absolute-maximum", pin_, "V", what_ + " can damage the chip");

  const std::string_view pin = pin_name(pin_);
  constexpr std::string_view kNoise = "it passes a limit only briefly, and by no more than noise might";
  if (last.exact_.high.tally().count + exact_.dips.count > 0)
    report.skip(rating_.symbol, pin, std::string(kNoise));
  if (exact_.absolute.tally().count > 0) report.skip("absolute-maximum", pin, std::string(kNoise));
  if (on_ && last_row_clock_ && !working_v())
    report.skip(rating_.symbol, pin, "the trace ends with it below its range, perhaps on the way up or down");
}

}  // namespace panelscope::check
