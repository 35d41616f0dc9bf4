// The limits in the digital source drivers' datasheets.

#include <fmt/format.h>

#include "engine/modules/digital/kind.hpp"
#include "engine/modules/tft/references.hpp"

namespace panelscope::digital {
namespace {

/// Only the taps between the ends of a string may be left to its resistors.
void check_string_ends(const chips::Ladder& ladder, const chips::References& wired, Findings& findings) {
  for (const chips::Polarity polarity : {chips::Polarity::positive, chips::Polarity::negative}) {
    for (const chips::Ladder::Tap& end : {ladder.taps.front(), ladder.taps.back()}) {
      if (const std::string pin = ladder.pin(end, polarity); !wired.contains(pin))
        findings.add("reference-open", pin, 0, 1, "level",
                     "it is open, but both ends of a ladder must be driven");
    }
    if (!ladder.dual) break;
  }
}

}  // namespace

Supplies Kind::supplies(const Panel& panel) const {
  const chips::Part& part = *panel.source.chip;
  const bool like_lh168r = part.ladder == &chips::lh168r_ladder();
  const Volts most_vls_v = like_lh168r ? 14 : part.ladder == &chips::lh168b_ladder() ? 15 : 7;
  Supplies own{.logic = {"VCC", part.limits.logic_v, {kLowestSupplyV, like_lh168r ? 6.0 : 7.0}},
               .drive = {"VLS", part.limits.drive_v, {kLowestSupplyV, most_vls_v}},
               .orders = {kLogicSupplyFirst}};
  std::vector<Pin> inputs = protocol(panel).data;
  inputs.insert(inputs.end(), {pin::CK, pin::SP, pin::LS, pin::REV});
  for (const Pin input : inputs) {
    own.orders.push_back({Pin::VDD, input, "power-up-order",
                          "the input is high before the logic supply is on", "power-down-order",
                          "the input is still high when the logic supply goes", false});
  }
  return own;
}

std::optional<SupplyRemark> Kind::remark_on_drive_supply(const Panel& panel, Volts highest_v) const {
  constexpr double kLikeTheSetting = 0.1;
  if (std::abs(highest_v / panel.source.supply_v - 1) <= kLikeTheSetting) return std::nullopt;
  return SupplyRemark{
      "reference-range",
      fmt::format(
          "the trace's VLS reaches {:.3g} V, but the references are held against source.supply_v = {:.3g} V",
          highest_v, panel.source.supply_v)};
}

Volts Kind::reference_margin_v(const Panel& panel) const {
  return panel.source.chip->limits.reference_margin_v;
}

void Kind::check_references(const Panel& p, Findings& findings) const {
  const chips::Ladder& ladder = *p.source.chip->ladder;
  const chips::References wired = tft::wired_references(p, ladder);
  check_string_ends(ladder, wired, findings);
  std::vector<std::pair<std::string, Volts>> driven;
  for (const std::string& pin : ladder.pins()) {
    if (const auto found = wired.find(pin); found != wired.end()) driven.emplace_back(*found);
  }
  const bool strict = p.source.chip->limits.strict_reference_order;
  // One ladder may run either way; two must fall from VH0 to VL0.
  const bool rising = !ladder.dual && !driven.empty() && driven.front().second < driven.back().second;
  for (std::size_t i = 0; i < driven.size(); ++i) {
    const auto& [pin, volts] = driven[i];
    findings.require("reference-range", pin, volts, reference_range(p, pin), "V", "the reference");
    // The LH168A's range takes in both rails, but the order in its precautions does not.
    if (!ladder.dual && (volts == 0 || volts == p.source.supply_v))
      findings.add("reference-order", pin, volts, volts, "V",
                   volts == 0 ? "it must lie above GNDA" : "it must lie below VLS");
    if (i == 0) continue;
    const auto& [before, before_v] = driven[i - 1];
    const bool must_differ = strict && pin[1] == before[1];
    if ((rising ? volts < before_v : volts > before_v) || (must_differ && volts == before_v)) {
      findings.add("reference-order", pin, volts, before_v, "V",
                   fmt::format("it must lie {} {}", rising ? "above" : "below", before));
    }
  }
  if (const auto other = tft::shorted_neighbour(p, ladder); strict && other && !wired.contains(*other))
    findings.add("reference-order", p.faults.shorted_reference, 0, 1, "level",
                 "it is shorted to " + *other + ", from which it must differ");
}

void Kind::check_shift_clock(const Panel& panel, Findings& findings) const {
  const chips::AcLimit& fastest = panel.source.chip->limits.ac_at(panel.source.logic_v).front();
  findings.require("fCK", "CK", 1 / to_seconds(schedule(panel).clock_period), {0, fastest.value * 1e6}, "Hz",
                   "the shift clock");
}

void Kind::read_source_drivers(const Protocol& protocol, ac::Readings& readings) const {
  using namespace ac;
  using namespace pin;
  readings.interval("fCK", CK, rise(CK), rise(CK), "the shift clock");
  readings.interval("tCWH", CK, rise(CK), fall(CK), "the high time");
  readings.interval("tCWL", CK, fall(CK), rise(CK), "the low time");
  for (const Pin pin : protocol.data) readings.setup_and_hold("tSUD", "tHD", pin, take(pin));
  readings.setup_and_hold("tSUSP", "tHSP", SP, rise(CK));
  readings.interval("tWSP", SP, rise(SP), fall(SP), "the start pulse");
  readings.interval("tLSSP", LS, rise(LS), rise(SP), "the time from LS to the start pulse", Tie::zero);
  readings.interval("tHLS", LS, take(CK), rise(LS), "the time from the last data to LS", Tie::zero);
  readings.interval("tWLS", LS, rise(LS), fall(LS), "the latch pulse");
  readings.interval("tSURV", REV, change(REV), rise(LS), "the set-up time before LS rises", Tie::zero);
  readings.interval("tHRV", REV, fall(LS), change(REV), "the hold time after LS falls", Tie::zero);
  readings.add("tHRV", {{},
                        REV,
                        change(REV),
                        fall(LS),
                        "the hold time after LS falls",
                        Tie::next,
                        {},
                        Method::before_end,
                        LS});
}

}  // namespace panelscope::digital
