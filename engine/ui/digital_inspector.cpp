// A digital source driver: its hold memory and its resistor ladder.
#include <fmt/core.h>

#include "engine/ui/inspect_views.hpp"
#include "engine/ui/widgets.hpp"

namespace panelscope::ui {
namespace {

void digital_page(const ChipOnBench& bench) {
  const chips::Part& part = *bench.chip.part;
  fact("DAC", fmt::format("{} bits, {} references", part.ladder->bits, part.ladder->pins().size()));
  if (!part.alternates_columns()) {
    const bool by_data = bench.panel.timing.polarity_by == PolarityMethod::data;
    return fact("Polarity", by_data ? "POL inverts the data" : "the board mirrors the references");
  }
  const bool first_positive = bench.model.outputs.positive(bench.line.period, bench.chip.first);
  truth_table({{part.straps.contains("REV2") ? "REV xor REV2" : "REV", "XO1", "YO1", "ZO1"},
               {"H", "+", "-", "+"},
               {"L", "-", "+", "-"}},
              first_positive ? 1 : 2);
}

void digital_dock(const ChipOnBench& bench, Area area) {
  latch_chart(bench, area.across(0, 0.58F), "Hold memory: codes", bench.chip.part->ladder->codes() - 1);
  ladder_chart(bench, area.across(0.59F, 1), "Ladder, V:", "code");
}

}  // namespace

Inspector digital_inspector() { return {digital_page, digital_dock}; }

}  // namespace panelscope::ui
