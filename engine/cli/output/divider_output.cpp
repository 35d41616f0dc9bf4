#include "engine/cli/output/divider_output.hpp"

#include <fmt/core.h>

#include "engine/base/text.hpp"
#include "engine/cli/output/figures_output.hpp"

namespace panelscope::cli {
namespace {

std::vector<Measurement::Figure> divider_figures(const DividerDesign& design) {
  const Divider& divider = design.divider;
  return {
      {"current_ma", "current", divider.current_ma(), "mA"},
      {"power_mw", "power", divider.current_ma() * divider.supply_v, "mW"},
      {"ideal_error", "mean lightness error, exact values", design.ideal_error, "L*"},
      {"rounded_error", "  with these values", design.rounded_error, "L*"},
      {"tolerance_error", fmt::format("  at the worst corner of {:g} %", tolerance_percent(design.series)),
       design.tolerance_error, "L*"},
      {"ladder_error", "  at the limits of the chips' ladders", design.ladder_error, "L*"}};
}

}  // namespace

Json divider_json(const DividerDesign& design) {
  const Divider& divider = design.divider;
  Json document{{"series", upper_case(kResistorSeriesNames[design.series])},
                {"tolerance_percent", tolerance_percent(design.series)},
                {"supply_v", divider.supply_v}};
  document.update(figures_json(divider_figures(design)));
  std::string from = divider.supply;
  for (const Divider::Stretch& stretch : divider.stretches) {
    document["resistors"].push_back(
        {{"from", std::exchange(from, stretch.to)},
         {"to", stretch.to},
         {"ohms", stretch.ohms},
         {"ladders_ohms", stretch.ladders_siemens > 0 ? Json(1 / stretch.ladders_siemens) : Json()}});
  }
  document["ideal_references"] = design.ideal;
  return document;
}

void print_divider(const DividerDesign& design, const Panel& panel) {
  const Divider& divider = design.divider;
  const chips::Ladder& ladder = *ladder_of(panel);
  fmt::print("\nDivider of {} values from {} = {:g} V, loaded by {} {} with {:g} kohm a string\n",
             upper_case(kResistorSeriesNames[design.series]), divider.supply, divider.supply_v,
             panel.source.count, panel.source.chip->name, ladder.string_kohm);
  const chips::References volts = divider.references();
  std::vector<std::vector<std::string>> rows{{"", "from", "to", "ohm", "gives", "off by"}};
  std::string from = divider.supply;
  for (const Divider::Stretch& stretch : divider.stretches) {
    rows.push_back({fmt::format("R{}", rows.size()), std::exchange(from, stretch.to), stretch.to,
                    fmt::format("{:g}", stretch.ohms)});
    if (!volts.contains(stretch.to)) continue;
    rows.back().push_back(fmt::format("{:.3f} V", volts.at(stretch.to)));
    rows.back().push_back(
        fmt::format("{:+.1f} mV", 1000 * (volts.at(stretch.to) - design.ideal.at(stretch.to))));
  }
  print_table(rows);
  if (!ladder.dual && panel.timing.polarity_by == PolarityMethod::references)
    fmt::print("In the negative lines, {} and GND change places.\n", divider.supply);
  rows.clear();
  for (const Measurement::Figure& figure : divider_figures(design))
    rows.push_back({figure.label, figure.value ? figure.text() : "the datasheet gives none"});
  print_table(rows);
}

}  // namespace panelscope::cli
