// What the window shows of an STN module.

#include <algorithm>
#include <cmath>

#include "engine/modules/passive/kind.hpp"

namespace panelscope::passive {
namespace {

/// The row of either truth table that holds in a line.
int truth_row(const LinePeriod& line) {
  if (!line.enabled) return 3;
  return line.polarity ? 2 : 1;
}

}  // namespace

Knobs Kind::knobs(const Panel& panel, const Panel& opened) const {
  const Volts usual_v = std::max(opened.bias.v0_v, 1.0);
  const Knob v0{"V0", "bias.v0_v", Range{0.8 * usual_v, 1.2 * usual_v}};
  Knobs own{{v0, {"Bias ratio", "bias.ratio"}, {"FR", "timing.inversion"}}, v0, 0.1};
  if (panel.timing.inversion == Inversion::n_line)
    own.all.push_back({"FR lines", "timing.inversion_lines", Range{1, 64}});
  own.all.push_back({"Greys", "timing.gray_levels"});
  return own;
}

ChipPage Kind::column_page(const Panel& /*panel*/, const ChipState& chip) const {
  return {.truth_table = {{"FR", "DISPOFF", "bit set", "clear"},
                          {"L", "H", "V5", "V3"},
                          {"H", "H", "V0", "V2"},
                          {"any", "L", "V5", "V5"}},
          .lit_row = truth_row(chip.line),
          .latches = ChipPage::Latches{"Line latch: bits"},
          .bias = true};
}

ChipPage Kind::row_page(const Panel& /*panel*/, const ChipState& chip) const {
  return {.facts = {{"Shifts", "YD, as LP falls"}},
          .truth_table = {{"FR", "DISPOFF", "selected", "others"},
                          {"L", "H", "V0", "V4"},
                          {"H", "H", "V5", "V1"},
                          {"any", "L", "V5", "V5"}},
          .lit_row = truth_row(chip.line),
          .bias = true};
}

std::pair<std::string_view, Range> Kind::crystal_volts(const Panel& panel) const {
  // Both rms levels lie within a few percent of the cell's working point.
  const double middle = std::round(panel.optics.white_v * 10) / 10;
  return {"V rms", {middle - 0.2, middle + 0.2}};
}

}  // namespace panelscope::passive
