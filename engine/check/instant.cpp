#include "engine/check/instant.hpp"

namespace panelscope::check {

PinMask Probe::drive_pins() const {
  PinMask mask = 0;
  for (const Pin pin : {Pin::VDD, Pin::VLCD, Pin::DISPOFF}) {
    if (has(pin) || tied.has(pin)) mask |= mask_of(pin);
  }
  return mask;
}

Roles::Roles(const Panel& panel) {
  using enum Pin;
  const auto strap = [&](std::string_view pin) { return panel.source.chip->strap(panel.source.pins, pin); };
  if (panel.passive()) {
    clock = {XCK, Edge::fall};
    latch = row_clock = {LP, Edge::fall};
    line_start = LP;
    frame_start = YD;
    polarity = FR;
    clocks = {XCK};
    data = panel.glass.dual_scan ? std::vector{DU, DL} : std::vector{D};
  } else if (panel.family() == chips::Family::analog_source) {
    clock = {CPH1, Edge::rise};
    latch = {OE, strap("EDGSL") ? Edge::fall : Edge::rise};
    line_start = STH;
    clocks = strap("MOD") ? std::vector{CPH1} : std::vector{CPH1, CPH2, CPH3};
    data = {VA, VB, VC};
  } else {
    clocks = {CK};
    data = panel.outputs_per_clock() == 6 ? std::vector{XA, YA, ZA, POLA, XB, YB, ZB, POLB}
                                          : std::vector{XA, YA, ZA, POLA};
  }
}

}  // namespace panelscope::check
