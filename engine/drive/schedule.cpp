#include "engine/drive/schedule.hpp"

#include <algorithm>

#include "chips/row_driver.hpp"

namespace panelscope {

Schedule::Schedule(const Panel& panel, Overhead overhead)
    : data_clocks(panel.source.count * panel.outputs_per_chip() / panel.outputs_per_clock()),
      line_clocks(data_clocks + panel.timing.blank_clocks + overhead.start_clocks) {
  if (panel.gate.precharge) lead_lines += chips::kPrechargeLead;
  if (panel.gate.direction == ScanDirection::up && panel.timing.correct_direction) {
    // The spare outputs are at the bottom, so an upward scan passes through them first.
    lead_lines += panel.gate.count / panel.halves() * panel.gate.chip->outputs - panel.scanned_rows();
  }
  frame_lines =
      panel.scanned_rows() + std::max(panel.timing.blank_lines, lead_lines + overhead.closing_lines);
  clock_period = from_seconds(1 / (panel.timing.refresh_hz * frame_lines * line_clocks));
}

}  // namespace panelscope
