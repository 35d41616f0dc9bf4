#include "engine/modules/limits.hpp"

#include <cmath>

#include "engine/modules/module_kind.hpp"

namespace panelscope {

std::vector<Violation> check_conditions(const Panel& p) {
  Findings findings;
  const chips::Part& source = *p.source.chip;
  const std::string name(source.name);
  const std::string logic(supplies_of(p).logic.symbol);
  findings.require(logic, logic, p.source.logic_v, source.limits.logic_v, "V", "the logic supply of " + name);
  if (const auto range = source.limits.temperature_c)
    findings.require("TOPR", name, p.temperature_c, *range, "C", "the temperature");
  kind_of(p).check_conditions(p, findings);
  return findings.list;
}

std::vector<Violation> check_panel(const Panel& p) {
  Findings findings{check_conditions(p)};
  kind_of(p).check_own_drive(p, findings);
  if (p.timing.inversion == Inversion::none) {
    findings.add("polarity-stuck", std::string(pin_name(protocol_of(p).polarity)), 100, 0, "%",
                 "with timing.inversion = none the polarity never alternates, which leaves DC");
  }
  return findings.list;
}

Range ac_range(const Panel& panel, std::string_view symbol) {
  Range range{0, HUGE_VAL};
  for (const chips::AcLimit& limit : panel.source.chip->limits.ac_at(panel.source.logic_v)) {
    if (limit.symbol == symbol) (limit.is_minimum ? range.min : range.max) = limit.value * 1e-9;
  }
  return range;
}

}  // namespace panelscope
