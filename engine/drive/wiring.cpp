#include "engine/drive/wiring.hpp"

namespace panelscope {

chips::Wiring source_wiring(const Panel& panel, int half) {
  const chips::Part& part = *panel.source.chip;
  const Panel::Faults faults = half == 0 ? panel.faults : Panel::Faults{};
  chips::Wiring wiring{.part = &part,
                       .straps = {},
                       .start_at_left = panel.shifts_right(),
                       .start_delay_clocks = panel.source.start_delay_clocks};
  for (int chip = 0; chip < panel.source.count; ++chip) {
    chips::Straps& straps = wiring.straps.emplace_back(panel.source.pins);
    const bool odd_start = chip * panel.outputs_per_chip() % 2 == 1;
    straps["REV2"] =
        !faults.missing_rev2 && part.strap(straps, "REV2") != (odd_start && panel.source.alternate_rev2);
    if (chip + 1 == faults.wrong_direction_chip)
      straps[std::string(part.direction_pin)] = !wiring.start_at_left;
  }
  if (faults.broken_source_link > 0) wiring.broken_link = faults.broken_source_link - 1;
  return wiring;
}

chips::RowWiring row_wiring(const Panel& panel, int half) {
  chips::RowWiring wiring{panel.gate.chip, panel.gate.count / panel.halves(),
                          panel.gate.direction == ScanDirection::down, panel.gate.precharge};
  if (half == 0 && panel.faults.broken_gate_link > 0) wiring.broken_link = panel.faults.broken_gate_link - 1;
  return wiring;
}

}  // namespace panelscope
