// A segment driver: its line latch, and the bias levels that it picks from.
#include "engine/ui/inspect_views.hpp"
#include "engine/ui/widgets.hpp"

namespace panelscope::ui {
namespace {

void segment_page(const ChipOnBench& bench) {
  const LinePeriod& period = bench.line.period;
  const int enabled_row = period.polarity ? 2 : 1;
  truth_table({{"FR", "DISPOFF", "bit set", "clear"},
               {"L", "H", "V5", "V3"},
               {"H", "H", "V0", "V2"},
               {"any", "L", "V5", "V5"}},
              period.enabled ? enabled_row : 3);
}

void segment_dock(const ChipOnBench& bench, Area area) {
  latch_chart(bench, area.across(0, 0.58F), "Line latch: bits", 1);
  bias_chart(bench, area.across(0.59F, 1));
}

}  // namespace

Inspector segment_inspector() { return {segment_page, segment_dock}; }

}  // namespace panelscope::ui
