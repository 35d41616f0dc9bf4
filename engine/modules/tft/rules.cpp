// The limits that hold for all TFT modules.

#include "engine/modules/tft/kind.hpp"

namespace panelscope::tft {

Range Kind::reference_range(const Panel& panel, std::string_view pin) const {
  const Volts margin = reference_margin_v(panel);
  Range range{margin, panel.source.supply_v - margin};
  if (ladder(panel)->dual) (pin.starts_with("VH") ? range.min : range.max) = panel.source.supply_v / 2;
  return range;
}

void Kind::check_conditions(const Panel& p, Findings& findings) const {
  const chips::Part& source = *p.source.chip;
  const std::string name(source.name);
  const std::string row_name(p.gate.chip->name);
  const std::string supply(supplies(p).drive.symbol);
  findings.require(supply, supply, p.source.supply_v, source.limits.drive_v, "V",
                   "the analog supply of " + name);
  check_references(p, findings);
  if (const auto load_pf = source.limits.load_pf) {
    findings.require("CL", "outputs", p.electrodes.column_pf * 1e-12, {0, *load_pf * 1e-12}, "F",
                     "the load on " + name);
  }
  findings.require("gate-logic", row_name, p.source.logic_v, p.gate.chip->limits.logic_v, "V",
                   "the logic supply");
  findings.require("gate-swing", row_name, p.gate.high_v - p.gate.low_v, p.gate.chip->limits.drive_v, "V",
                   "the output swing");
}

void Kind::check_own_drive(const Panel& p, Findings& findings) const {
  check_shift_clock(p, findings);
  for (const chips::SpeedGrade& grade : p.gate.chip->limits.grades) {
    findings.require("fGCK", "GCK", 1 / to_seconds(schedule(p).line_period()), {0, grade.max_clock_hz}, "Hz",
                     "the line rate");
  }
}

std::vector<ac::Reading> Kind::ac_readings(const Panel& panel) const {
  chips::AcTable table = panel.source.chip->limits.ac_at(panel.source.logic_v);
  table.push_back(panel.gate.chip->limits.ac_at(panel.source.logic_v).front());
  ac::Readings readings(std::move(table));
  read_source_drivers(protocol(panel), readings);
  readings.interval("fGCK", pin::GCK, ac::rise(pin::GCK), ac::rise(pin::GCK), "the line rate");
  return std::move(readings.list);
}

}  // namespace panelscope::tft
