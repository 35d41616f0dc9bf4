#include "engine/modules/passive/pins.hpp"

#include <fmt/format.h>

#include "engine/modules/passive/kind.hpp"

namespace panelscope::passive {

std::span<const PinSpec> Kind::pin_specs() const {
  using namespace pin;
  static constexpr auto kSpecs = std::to_array<PinSpec>({
      {XCK,
       "XCK",
       {.regular = true},
       "cp cp2 cl2 xscl scp shfclk fpshift",
       "clk clock ck pclk dclk sck sclk"},
      {LP, "LP", {.regular = true}, "cp1 cl1 load latch fpline", "hsync hs line"},
      {YD, "YD", {.regular = true}, "flm fpframe", "vsync vs frame frm fp s"},
      {FR, "FR", {.optional = true}, "m df acbias", "ac mod"},
      {DISPOFF,
       "DISPOFF",
       {.optional = true, .often_tied = true, .enables = true},
       "dispoffn dispoffb ndispoff doff doffn ndoff dispon",
       "disp"},
      {D, "D", {.dots = true}, "db xd fpdat", "data dat di", "di"},
      {DU, "DU", {.dots = true}, "ud"},
      {DL, "DL", {.dots = true}, "ld"},
  });
  return kSpecs;
}

std::vector<Pin> Kind::pins(const Panel& panel) const {
  using namespace pin;
  if (panel.glass.dual_scan) return {XCK, LP, YD, FR, DISPOFF, DU, DL};
  return {XCK, LP, YD, FR, DISPOFF, D};
}

int Kind::pin_bits(const Panel& panel, Pin pin) const {
  return pin >= pin::D && pin <= pin::DL ? panel.outputs_per_clock() : 1;
}

std::vector<std::string> Kind::data_pins(const Panel& panel) const {
  std::vector<std::string> names(panel.outputs_per_clock());
  for (std::size_t lane = 0; lane < names.size(); ++lane) names[lane] = fmt::format("D{}", lane);
  return names;
}

Protocol Kind::protocol(const Panel& panel) const {
  using namespace pin;
  return {.clock = {XCK, Edge::fall},
          .latch = {LP, Edge::fall},
          .line_start = LP,
          .row_clock = {LP, Edge::fall},
          .frame_start = YD,
          .polarity = FR,
          .polarity_taken = PolarityTaken::at_once,
          .enable = DISPOFF,
          .clocks = {XCK},
          .data = panel.glass.dual_scan ? std::vector{DU, DL} : std::vector{D},
          .stored_dots = 8,
          .rows_a_blank_line = 8};
}

std::vector<std::string> Kind::notes_on_open_pins(const Panel& panel, PinSet open) const {
  std::vector<std::string> notes = DriverKind::notes_on_open_pins(panel, open);
  if (open.has(pin::DISPOFF))
    notes.emplace_back("there is no DISPOFF, so the module supplies it: the display is on");
  return notes;
}

}  // namespace panelscope::passive
