// An analog source driver: its held samples, and the video stage that stands in for a DAC.
#include <fmt/core.h>

#include "engine/ui/inspect_views.hpp"
#include "engine/ui/widgets.hpp"

namespace panelscope::ui {
namespace {

void analog_page(const ChipOnBench& bench) {
  const PlacedChip& chip = bench.chip;
  fact("Samples",
       chip.part->strap(chip.straps, "MOD") ? "three at once, on CPH1" : "in turn, on CPH1 to CPH3");
  fact("Banks", chip.part->strap(chip.straps, "EDGSL") ? "swap as OE falls" : "swap as OE rises");
  fact("Floats", fmt::format("{:.2f} us a line", to_microseconds(bench.line.period.floating)));
  truth_table({{"Q1H", "Q2H", "QA", "QB", "QC"},
               {"L", "L", "VA", "VB", "VC"},
               {"L", "H", "VC", "VA", "VB"},
               {"H", "any", "VB", "VC", "VA"}},
              0);
}

void analog_dock(const ChipOnBench& bench, Area area) {
  latch_chart(bench, area.across(0, 0.58F), "Held samples: volts", bench.panel.source.supply_v, 1e-3);
  ladder_chart(bench, area.across(0.59F, 1), "Video stage, V:", "level");
}

}  // namespace

Inspector analog_inspector() { return {analog_page, analog_dock}; }

}  // namespace panelscope::ui
