// The limits in the analog source driver's datasheet.

#include "engine/modules/analog/kind.hpp"
#include "engine/modules/limits.hpp"

namespace panelscope::analog {

Supplies Kind::supplies(const Panel& panel) const {
  const chips::Limits& limits = panel.source.chip->limits;
  return {{"VDD", limits.logic_v, {kLowestSupplyV, 7}}, {"AVDD", limits.drive_v, {kLowestSupplyV, 7}}};
}

/// The negative polarity mirrors the video about AVDD / 2, so its headroom counts at both rails.
Volts Kind::reference_margin_v(const Panel& /*panel*/) const { return kVideoHeadroomV; }

/// The break points of the video stage are no pins, so they may be open or in any order.
void Kind::check_references(const Panel& p, Findings& findings) const {
  const std::vector<std::string> pins = ladder(p)->pins();
  for (const std::string& pin : pins) {
    if (const auto found = p.source.references.find(pin); found != p.source.references.end())
      findings.require("VVDDO", pin, found->second, reference_range(p, pin), "V", "the reference");
  }
  if (p.source.references.empty())
    findings.require("VVDDO", pins[0], 0, reference_range(p, pins[0]), "V",
                     "with every reference open, the video");
}

void Kind::check_shift_clock(const Panel& panel, Findings& findings) const {
  const Picoseconds period = schedule(panel).clock_period;
  findings.require("TCPH", "CPH1", to_seconds(period), ac_range(panel, "TCPH"), "s",
                   "the shift clock's period");
  for (const char* pin : {"VA", "VB", "VC"}) {
    findings.require("TASU", pin, to_seconds(period * 2 / 3), ac_range(panel, "TASU"), "s",
                     "the set-up time, two thirds of the shift clock's period,");
    findings.require("TAHD", pin, to_seconds(period / 3), ac_range(panel, "TAHD"), "s",
                     "the hold time, a third of the shift clock's period,");
  }
}

void Kind::read_source_drivers(const Protocol& protocol, ac::Readings& readings) const {
  using namespace ac;
  using namespace pin;
  for (const Pin clock : protocol.clocks) {
    readings.interval("TCPH", clock, rise(clock), rise(clock), "the clock period");
    readings.add(
        "TCWH", {{}, clock, {clock, Edge::take_inner}, rise(clock), "the duty", Tie::next, {}, Method::duty});
  }
  if (protocol.clocks.size() == 3) {
    readings.interval("TC12", CPH2, rise(CPH1), rise(CPH2), "the delay from CPH1", Tie::zero);
    readings.interval("TC23", CPH3, rise(CPH2), rise(CPH3), "the delay from CPH2", Tie::zero);
    readings.interval("TC31", CPH1, rise(CPH3), rise(CPH1), "the delay from CPH3", Tie::zero);
  }
  // The clocks may rest between lines, so their maxima hold only while a line is sampled.
  for (Reading& reading : readings.list) {
    if (!reading.limit.is_minimum) reading.from.edge = Edge::take_inner;
  }
  for (const Pin pin : protocol.data) readings.setup_and_hold("TASU", "TAHD", pin, take(pin));
  readings.setup_and_hold("TSU", "THD", STH, rise(CPH1));
  readings.interval("TDIS", OE, protocol.latch, rise(STH), "the time from OE to the start pulse", Tie::zero);
  readings.interval("TWOE", OE, protocol.latch, protocol.latch.edge == Edge::rise ? fall(OE) : rise(OE),
                    "the pulse");
}

}  // namespace panelscope::analog
