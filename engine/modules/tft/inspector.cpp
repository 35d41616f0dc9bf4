// What the window shows of all TFT modules.

#include <fmt/format.h>

#include "engine/modules/tft/kind.hpp"

namespace panelscope::tft {

Knobs Kind::knobs(const Panel& /*panel*/, const Panel& /*opened*/) const {
  const Knob vcom{"Vcom", "vcom.offset_mv", kUsualVcomOffsetMv};
  return {{{"Inversion", "timing.inversion"}, vcom}, vcom, 10};
}

ChipPage Kind::row_page(const Panel& panel, const ChipState& /*chip*/) const {
  return {.facts = {{"Shifts", "GSP, as GCK rises"},
                    {"Levels", fmt::format("on {:g} V, off {:g} V", panel.gate.high_v, panel.gate.low_v)}}};
}

std::pair<std::string_view, Range> Kind::crystal_volts(const Panel& /*panel*/) const { return {"V", {0, 6}}; }

}  // namespace panelscope::tft
