#include "engine/drive/pins.hpp"

#include <utility>

namespace panelscope {

std::optional<Pin> PinNames::find(std::string_view name) const {
  using enum Pin;
  constexpr auto kSheetNames = std::to_array<std::pair<std::string_view, Pin>>({{"SPOI", SP},
                                                                                {"SPIO", SP},
                                                                                {"POL1", POLA},
                                                                                {"POL2", POLB},
                                                                                {"STH1", STH},
                                                                                {"STH2", STH},
                                                                                {"DI", D},
                                                                                {"VCC", VDD},
                                                                                {"VLS", VLCD},
                                                                                {"AVDD", VLCD},
                                                                                {"V0", VLCD},
                                                                                {"V0L", VLCD},
                                                                                {"V0R", VLCD}});
  for (const auto& [sheet_name, pin] : kSheetNames) {
    if (sheet_name == upper_case(name)) return pin;
  }
  return Names::find(name);
}

std::vector<Pin> module_pins(const Panel& panel) {
  using enum Pin;
  if (panel.passive()) {
    if (panel.glass.dual_scan) return {XCK, LP, YD, FR, DISPOFF, DU, DL};
    return {XCK, LP, YD, FR, DISPOFF, D};
  }
  if (panel.family() == chips::Family::analog_source) {
    if (panel.source.chip->strap(panel.source.pins, "MOD"))
      return {CPH1, STH, OE, REV, Q1H, Q2H, VA, VB, VC, GCK, GSP};
    return {CPH1, CPH2, CPH3, STH, OE, REV, Q1H, Q2H, VA, VB, VC, GCK, GSP};
  }
  if (panel.outputs_per_clock() == 3) return {CK, SP, LS, REV, XA, YA, ZA, POLA, GCK, GSP};
  return {CK, SP, LS, REV, XA, YA, ZA, XB, YB, ZB, POLA, POLB, GCK, GSP};
}

int pin_bits(const Panel& panel, Pin pin) {
  if (pin >= Pin::XA && pin <= Pin::ZB) return panel.passive() ? 8 : panel.ladder()->bits;
  if (pin >= Pin::D && pin <= Pin::DL) return panel.outputs_per_clock();
  if (pin >= Pin::R && pin <= Pin::B) return 8;
  return pin >= Pin::VA && pin <= Pin::VC ? 0 : 1;
}

}  // namespace panelscope
