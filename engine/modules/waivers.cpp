#include "engine/modules/waivers.hpp"

#include "engine/base/text.hpp"
#include "engine/modules/bus_module.hpp"

namespace panelscope::check {
namespace {

/// Whether it is among the first `rows` of either bus's table.
bool is_bus_timing(std::string_view rule, std::size_t rows) {
  return std::ranges::any_of(kBusTimingRules, [&](const auto& table) {
    return std::ranges::count(std::span(table).first(rows), rule) > 0;
  });
}

bool waives(const std::string& name, std::string_view rule) {
  const std::string word = lower_case(name);
  return word == lower_case(rule) || (word == "clock" && follows_from_clock(rule)) ||
         (word == "bus-timing" && is_bus_timing(rule, kBusTimingRules[0].size()));
}

}  // namespace

bool follows_from_clock(std::string_view rule) {
  // The cycle, its two halves, and the data's set-up and hold.
  return is_bus_timing(rule, 5);
}

void waive(Report& report, std::span<const std::string> names) {
  std::erase_if(report.violations, [&](const Violation& violation) {
    if (std::ranges::none_of(names, [&](const std::string& name) { return waives(name, violation.rule); }))
      return false;
    report.not_judged.push_back({violation.rule, violation.pin, "broken, but waived"});
    return true;
  });
}

}  // namespace panelscope::check
