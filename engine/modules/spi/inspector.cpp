// What the window shows of a module with a controller.

#include <fmt/format.h>

#include "engine/modules/spi/kind.hpp"

namespace panelscope::spi {

Knobs Kind::knobs(const Panel& panel, const Panel& /*opened*/) const {
  const Knob inversion{"Inversion", "timing.inversion"};
  const Knob rate{"Rate", "registers.RTN"};
  const Knob swing{"Swing", "registers.VRH"};
  const Knob vcom{"Vcom", "registers.VCOMS"};
  const Knob low{"VCOML", "registers.VML"};
  switch (controller_of(panel).model) {
    case chips::ControllerModel::st7789v: return {{inversion, rate, vcom, swing}, vcom, 1};
    case chips::ControllerModel::ili9341:
      return {{inversion, rate, {"VCOMH", "registers.VMH"}, low, swing}, low, 1};
    case chips::ControllerModel::st7735s: break;
  }
  return {{inversion, rate, vcom, {"GVDD", "registers.VRHP"}, {"GVCL", "registers.VRHN"}}, vcom, 1};
}

ChipPage Kind::column_page(const Panel& panel, const ChipState& /*chip*/) const {
  const chips::Registers registers = registers_of(panel);
  const chips::MemorySize memory = registers.size();
  return {
      .facts = {{"Memory", fmt::format("{}x{}, glass from {}, {}", memory.columns, memory.rows,
                                       panel.controller.first_column, panel.controller.first_row)},
                {"Ladder", panel.source.chip->inferred ? "64 levels, assumed" : "64 levels, from E0 and E1"}},
      .latches = ChipPage::Latches{"Line latch: levels", 63},
      .ladder = ChipPage::Ladder{"Ladder, V:", "code"}};
}

ChipPage Kind::row_page(const Panel& /*panel*/, const ChipState& /*chip*/) const {
  return {.facts = {{"Shifts", "on the chip's own oscillator"}}};
}

}  // namespace panelscope::spi
