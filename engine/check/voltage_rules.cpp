#include "engine/check/voltage_rules.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace panelscope::check {
namespace {

/// Keeps a value that was written at its limit inside it.
constexpr Volts kWrittenV = 1e-6;

}  // namespace

VoltageRules::VoltageRules(const Panel& panel, const Probe& probe)
    : probe_(probe),
      panel_(panel),
      enable_(protocol_of(panel).enable),
      frame_period_(from_seconds(1 / panel.timing.refresh_hz)),
      logic_(panel, Pin::VDD),
      drive_(panel, Pin::VLCD) {}

PinMask VoltageRules::measured_supplies() const {
  return (logic_.measured() ? mask_of(Pin::VDD) : 0) | (drive_.measured() ? mask_of(Pin::VLCD) : 0);
}

PinMask VoltageRules::low_supplies() const {
  return measured_supplies() &
         ((logic_.working_v() ? 0 : mask_of(Pin::VDD)) | (drive_.working_v() ? 0 : mask_of(Pin::VLCD)));
}

PinMask VoltageRules::wrong_supplies() const {
  return (logic_.always_wrong() ? mask_of(Pin::VDD) : 0) | (drive_.always_wrong() ? mask_of(Pin::VLCD) : 0);
}

void VoltageRules::set_volts(Picoseconds time, Pin pin, int bit, Volts volts) {
  if (pin == Pin::VDD) {
    logic_.set_volts(time, volts);
  } else if (pin == Pin::VLCD) {
    drive_.set_volts(time, volts);
  } else if (!probe_.parallel_rgb()) {
    inputs_[{pin, bit}].next_v = volts;
  }
}

void VoltageRules::follow(const Instant& now, bool row_clock) {
  using Need = SupplyRules::Need;
  const auto low = [&](Pin pin) { return probe_.has(pin) && !now.is_high(pin); };
  const bool blanked = enable_ && low(*enable_);
  if (logic_.measured()) {
    const Need need = low(Pin::VLCD) || blanked ? Need::may_go : Need::likely;
    logic_.follow(now.time, now.is_high(Pin::VDD), need, row_clock);
  }
  if (drive_.measured()) {
    Need need = low(Pin::VDD) ? Need::may_go : Need::likely;
    if (enable_ && probe_.has(*enable_)) need = blanked ? Need::none : Need::certain;
    drive_.follow(now.time, now.is_high(Pin::VLCD), need, row_clock);
  }
  for (auto& [place, input] : inputs_) {
    if (pin_spec(place.first).traits.video) {
      follow_video(now, place.first, input);
    } else if (input.next_v) {
      follow_logic(now.time, input);
    }
  }
}

void VoltageRules::follow_video(const Instant& now, Pin pin, Input& input) {
  constexpr Volts kNoiseV = kVideoNoiseMv * 1e-3;
  const std::optional<Volts> own_supply_v = drive_.working_v();
  const Volts supply_v = own_supply_v.value_or(panel_.source.supply_v);
  if (now.has({pin, Edge::take}) && input.volts > supply_v - kVideoHeadroomV + kNoiseV)
    input.sampled_too_high.note(now.time, input.volts, supply_v - kVideoHeadroomV);
  input.volts = std::exchange(input.next_v, std::nullopt).value_or(input.volts);
  input.absolute.hold_to(now.time, input.volts, {-kVideoBeyondRailV, supply_v + kVideoBeyondRailV}, kNoiseV);
  video_without_supply_ |= drive_.measured() && !own_supply_v && input.volts > kVideoBeyondRailV;
}

void VoltageRules::follow_logic(Picoseconds time, Input& input) const {
  const Volts volts = *std::exchange(input.next_v, std::nullopt);
  const Volts supply_v = logic_.working_v().value_or(panel_.source.logic_v);
  // With a supply that is still rising there is no telling yet how high an input may go.
  const bool supply_known = !logic_.measured() || logic_.working_v();
  input.absolute.hold_to(
      time, volts, {-kLogicBeyondRailV, supply_known ? supply_v + kLogicBeyondRailV : std::max(volts, 0.0)},
      kWrittenV);
  const bool high = volts > panel_.source.logic_v / 2;
  if (input.since && high == (input.volts > panel_.source.logic_v / 2)) {
    input.best_v = high ? std::max(input.best_v, volts) : std::min(input.best_v, volts);
  } else {
    // The first level may be the end of an edge that the recording cut.
    if (input.since && (!input.first_level || time - *input.since > frame_period_ / 2)) judge_level(input);
    input.first_level = !input.since;
    input.since = time;
    input.best_v = volts;
  }
  input.volts = volts;
}

void VoltageRules::judge_level(Input& input) const {
  if (logic_.measured() && !logic_.working_v()) return;
  const Volts supply_v = logic_.working_v().value_or(panel_.source.logic_v);
  if (input.best_v > panel_.source.logic_v / 2) {
    if (input.best_v < kLowestHighShare * supply_v - kWrittenV)
      input.weak_high.note(*input.since, input.best_v, kLowestHighShare * supply_v);
  } else if (input.best_v > kHighestLowShare * supply_v + kWrittenV) {
    input.weak_low.note(*input.since, input.best_v, kHighestLowShare * supply_v);
  }
}

void VoltageRules::pause(Picoseconds time) {
  for (auto& [place, input] : inputs_) {
    if (input.since && time - *input.since > frame_period_ / 2) judge_level(input);
    input.since.reset();
  }
  logic_.pause(time);
  drive_.pause(time);
}

void VoltageRules::report(Report& report, Picoseconds end) const {
  logic_.report(report, end);
  drive_.report(report, end);
  if (const auto remark = drive_.measured()
                              ? kind_of(panel_).remark_on_drive_supply(panel_, drive_.highest_v())
                              : std::nullopt) {
    if (remark->unjudged_rule.empty()) {
      report.notes.push_back(remark->text);
    } else {
      report.skip(remark->unjudged_rule, "", remark->text);
    }
  }
  VoltageRules last = *this;
  last.pause(end);
  for (const auto& [place, input] : last.inputs_) {
    const Pin pin = place.first;
    report.add(input.sampled_too_high, "VVDDO", pin, "V", "the video is too high where it is sampled");
    report.add(input.weak_high, "VIH", pin, "V", "a high level is too low");
    report.add(input.weak_low, "VIL", pin, "V", "a low level is too high");
    report.add(input.absolute.tally(), "absolute-maximum", pin, "V",
               "the input passes a rail so far that it can damage the chip");
  }
  if (video_without_supply_) {
    report.skip("absolute-maximum", "",
                "there is video while AVDD is below its range; it is then held against source.supply_v");
  }
}

}  // namespace panelscope::check
