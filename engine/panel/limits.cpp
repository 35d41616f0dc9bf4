#include "engine/panel/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/panel/references.hpp"
#include "engine/panel/schedule.hpp"

namespace panelscope {
namespace {

using chips::Family;

class Findings {
 public:
  void add(std::string rule, std::string pin, double measured, double limit, std::string unit,
           std::string what) {
    list.push_back({std::move(rule), std::move(pin), 1, std::nullopt, measured, limit, std::move(unit),
                    std::move(what)});
  }

  void require(const char* rule, const std::string& pin, double value, Range range, const char* unit,
               const std::string& what) {
    // The margin keeps a value that was typed at its limit inside it.
    const double margin = 1e-9 * std::abs(value);
    if (value < range.min - margin) add(rule, pin, value, range.min, unit, what + " is too low");
    if (value > range.max + margin) add(rule, pin, value, range.max, unit, what + " is too high");
  }

  std::vector<Violation> list;
};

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

void check_references(const Panel& p, Findings& findings) {
  const chips::Ladder& ladder = *p.ladder();
  const chips::References wired = wired_references(p);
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
  if (const auto other = shorted_neighbour(p); strict && other && !wired.contains(*other))
    findings.add("reference-order", p.faults.shorted_reference, 0, 1, "level",
                 "it is shorted to " + *other + ", from which it must differ");
}

/// The break points of the video stage are no pins, so they may be open or in any order.
void check_video_range(const Panel& p, Findings& findings) {
  const std::vector<std::string> pins = p.ladder()->pins();
  for (const std::string& pin : pins) {
    if (const auto found = p.source.references.find(pin); found != p.source.references.end())
      findings.require("VVDDO", pin, found->second, reference_range(p, pin), "V", "the reference");
  }
  if (p.source.references.empty())
    findings.require("VVDDO", pins[0], 0, reference_range(p, pins[0]), "V",
                     "with every reference open, the video");
}

/// A bound of a row in ns, in seconds.
Range ac_range(const chips::AcTable& table, std::string_view symbol) {
  Range range{0, HUGE_VAL};
  for (const chips::AcLimit& limit : table) {
    if (limit.symbol == symbol) (limit.is_minimum ? range.min : range.max) = limit.value * 1e-9;
  }
  return range;
}

/// The built-in controller meets every other row of the AC tables whenever it meets these.
void check_controller(const Panel& p, Findings& findings) {
  const Schedule schedule(p);
  const chips::AcTable& table = p.source.chip->limits.ac_at(p.source.logic_v);
  const double period_s = to_seconds(schedule.clock_period);
  if (p.family() == Family::digital_source) {
    findings.require("fCK", "CK", 1 / period_s, {0, table[0].value * 1e6}, "Hz", "the shift clock");
  } else if (p.passive()) {
    findings.require("tWCK", "XCK", period_s, ac_range(table, "tWCK"), "s", "the shift clock's period");
  } else {
    findings.require("TCPH", "CPH1", period_s, ac_range(table, "TCPH"), "s", "the shift clock's period");
    for (const char* pin : {"VA", "VB", "VC"}) {
      findings.require("TASU", pin, to_seconds(schedule.video_setup()), ac_range(table, "TASU"), "s",
                       "the set-up time, two thirds of the shift clock's period,");
      findings.require("TAHD", pin, to_seconds(schedule.video_hold()), ac_range(table, "TAHD"), "s",
                       "the hold time, a third of the shift clock's period,");
    }
  }
  for (const chips::SpeedGrade& grade : p.gate.chip->limits.grades) {
    findings.require("fGCK", "GCK", 1 / to_seconds(schedule.line_period()), {0, grade.max_clock_hz}, "Hz",
                     "the line rate");
  }
  if (p.timing.inversion == Inversion::none) {
    findings.add("polarity-stuck", p.passive() ? "FR" : "REV", 100, 0, "%",
                 "with timing.inversion = none the polarity never alternates, which leaves DC");
  }
}

}  // namespace

Range reference_range(const Panel& panel, std::string_view pin) {
  // Video may reach AVDD - 0.4 V, and the negative polarity mirrors it about AVDD / 2.
  const Volts margin =
      panel.family() == Family::analog_source ? 0.4 : panel.source.chip->limits.reference_margin_v;
  Range range{margin, panel.source.supply_v - margin};
  if (panel.ladder()->dual) (pin.starts_with("VH") ? range.min : range.max) = panel.source.supply_v / 2;
  return range;
}

std::vector<Violation> check_conditions(const Panel& p) {
  Findings findings;
  const chips::Part& source = *p.source.chip;
  const std::string name(source.name);
  const std::string row_name(p.gate.chip->name);
  const bool digital = p.family() == Family::digital_source;
  const char* logic = digital ? "VCC" : "VDD";
  findings.require(logic, logic, p.source.logic_v, source.limits.logic_v, "V", "the logic supply of " + name);
  if (const auto range = source.limits.temperature_c) {
    findings.require("TOPR", name, p.temperature_c, *range, "C", "the temperature");
  }
  if (p.passive()) {
    findings.require("V0", "V0", p.bias.v0_v, source.limits.drive_v, "V", "the drive supply of " + name);
    if (p.bias.ratio <= 4)
      findings.add("bias-order", "V2", p.bias.ratio, 4, "", "V2 lies above V3 only at a higher bias ratio");
    return findings.list;
  }
  const char* supply = digital ? "VLS" : "AVDD";
  findings.require(supply, supply, p.source.supply_v, source.limits.drive_v, "V",
                   "the analog supply of " + name);
  (digital ? check_references : check_video_range)(p, findings);
  if (const auto load_pf = source.limits.load_pf) {
    findings.require("CL", "outputs", p.electrodes.column_pf * 1e-12, {0, *load_pf * 1e-12}, "F",
                     "the load on " + name);
  }
  findings.require("gate-logic", row_name, p.source.logic_v, p.gate.chip->limits.logic_v, "V",
                   "the logic supply");
  findings.require("gate-swing", row_name, p.gate.high_v - p.gate.low_v, p.gate.chip->limits.drive_v, "V",
                   "the output swing");
  return findings.list;
}

std::vector<Violation> check_panel(const Panel& p) {
  Findings findings{check_conditions(p)};
  check_controller(p, findings);
  return findings.list;
}

}  // namespace panelscope
