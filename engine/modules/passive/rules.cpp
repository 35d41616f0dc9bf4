// The limits in the segment driver's datasheet.

#include <fmt/format.h>

#include "engine/modules/limits.hpp"
#include "engine/modules/passive/kind.hpp"

namespace panelscope::passive {

Supplies Kind::supplies(const Panel& panel) const {
  const chips::Limits& limits = panel.source.chip->limits;
  return {
      .logic = {"VDD", limits.logic_v, {kLowestSupplyV, 7}},
      .drive = {"V0", limits.drive_v, {kLowestSupplyV, 45}},
      .drive_is_bias = true,
      .orders = {kLogicSupplyFirst,
                 {Pin::VLCD, pin::DISPOFF, "dispoff-order", "DISPOFF is high before the drive supply is on",
                  "dispoff-order", "DISPOFF is still high when the drive supply goes"}}};
}

std::optional<SupplyRemark> Kind::remark_on_drive_supply(const Panel& panel, Volts highest_v) const {
  // An STN's whole range from off to on lies within 7 %.
  if (std::abs(highest_v - panel.bias.v0_v) <= 0.02 * panel.bias.v0_v) return std::nullopt;
  return SupplyRemark{
      "", fmt::format("the trace's V0 reaches {:.3g} V, but the glass is simulated with bias.v0_v = {:.3g} V",
                      highest_v, panel.bias.v0_v)};
}

void Kind::check_conditions(const Panel& p, Findings& findings) const {
  const chips::Part& source = *p.source.chip;
  findings.require("V0", "V0", p.bias.v0_v, source.limits.drive_v, "V",
                   "the drive supply of " + std::string(source.name));
  if (p.bias.ratio <= 4)
    findings.add("bias-order", "V2", p.bias.ratio, 4, "", "V2 lies above V3 only at a higher bias ratio");
}

void Kind::check_own_drive(const Panel& panel, Findings& findings) const {
  findings.require("tWCK", "XCK", to_seconds(schedule(panel).clock_period), ac_range(panel, "tWCK"), "s",
                   "the shift clock's period");
}

std::vector<ac::Reading> Kind::ac_readings(const Panel& panel) const {
  using namespace ac;
  using namespace pin;
  Readings readings(panel.source.chip->limits.ac_at(panel.source.logic_v));
  readings.interval("tWCK", XCK, fall(XCK), fall(XCK), "the shift clock's period");
  readings.interval("tWCKH", XCK, rise(XCK), fall(XCK), "the high time");
  readings.interval("tWCKL", XCK, fall(XCK), rise(XCK), "the low time");
  for (const Pin pin : protocol(panel).data) readings.setup_and_hold("tDS", "tDH", pin, take(pin));
  readings.interval("tWLPH", LP, rise(LP), fall(LP), "the latch pulse");
  constexpr std::string_view kLead = "the time from the last rise of XCK to the rise of LP";
  readings.interval("tLD", LP, rise(XCK), rise(LP), kLead, Tie::zero);
  readings.add("tLD", {{}, LP, rise(XCK), fall(XCK), kLead, Tie::next, {}, Method::after_start, LP});
  readings.interval("tSL", LP, fall(XCK), fall(LP), "the time from the last fall of XCK to the fall of LP",
                    Tie::zero, "tLH");
  readings.interval("tLS", LP, rise(LP), rise(XCK), "the time from the rise of LP to the next rise of XCK");
  readings.interval("tLH", LP, fall(LP), fall(XCK), "the time from the fall of LP to the next fall of XCK");
  return std::move(readings.list);
}

}  // namespace panelscope::passive
