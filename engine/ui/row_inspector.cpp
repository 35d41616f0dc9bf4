// A gate or common driver: the start pulse on its way through the shift register.
#include <fmt/core.h>

#include "engine/ui/inspect_views.hpp"
#include "engine/ui/widgets.hpp"

namespace panelscope::ui {
namespace {

void row_page(const ChipOnBench& bench) {
  const Panel& panel = bench.panel;
  fact("Mode", fmt::format("scans {}, {}", bench.chip.forward ? "down" : "up",
                           panel.gate.precharge ? "two pulses" : "one pulse"));
  fact("Shifts", panel.passive() ? "YD, as LP falls" : "GSP, as GCK rises");
  if (!panel.passive())
    return fact("Levels", fmt::format("on {:g} V, off {:g} V", panel.gate.high_v, panel.gate.low_v));
  const int enabled_row = bench.line.period.polarity ? 2 : 1;
  truth_table({{"FR", "DISPOFF", "selected", "others"},
               {"L", "H", "V0", "V4"},
               {"H", "H", "V5", "V1"},
               {"any", "L", "V5", "V5"}},
              bench.line.period.enabled ? enabled_row : 3);
}

/// A bar for each pulse on these rows.
Plot pulse_chart(const ChipOnBench& bench, Area area, const std::string& title, Range rows, Range time_ms) {
  Plot plot(area, {{title}}, time_ms, rows, "ms");
  for (const RowPulse& pulse : bench.line.pulses) {
    if (!rows.contains(pulse.row)) continue;
    plot.box({1e3 * to_seconds(pulse.on), 1e3 * to_seconds(pulse.off)}, {pulse.row - 0.3, pulse.row + 0.3},
             pulse.row == bench.probe.row ? ink::kWarning : ink::kAccent);
  }
  return plot;
}

void row_dock(const ChipOnBench& bench, Area area) {
  const PlacedChip& chip = bench.chip;
  const int row = bench.probe.row;
  const Plot frame = pulse_chart(bench, area.across(0, 0.58F), "The row that is on, through one frame",
                                 {chip.first - 0.5, chip.first + chip.count - 0.5},
                                 {0, 1e3 * to_seconds(bench.line.frame_duration)});
  const auto own =
      std::ranges::find(bench.line.pulses.rbegin(), bench.line.pulses.rend(), row, &RowPulse::row);
  if (own == bench.line.pulses.rend()) {
    frame.note({0, 1.0 * row}, {fmt::format("{} is never on", chip.pin_of(row)), ink::kError});
  } else {
    frame.dot({1e3 * to_seconds(own->on), 1.0 * row}, ink::kWarning);
  }
  if (bench.panel.passive()) return bias_chart(bench, area.across(0.59F, 1));
  if (own == bench.line.pulses.rend()) return;
  const double on_ms = 1e3 * to_seconds(own->on);
  const double length_ms = 1e3 * to_seconds(own->off - own->on);
  pulse_chart(bench, area.across(0.59F, 1), "Around " + chip.pin_of(row), {row - 3.5, row + 3.5},
              {on_ms - 5 * length_ms, on_ms + 4 * length_ms});
}

}  // namespace

Inspector row_inspector() { return {row_page, row_dock}; }

}  // namespace panelscope::ui
