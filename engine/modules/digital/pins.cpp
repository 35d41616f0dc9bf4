#include "engine/modules/digital/pins.hpp"

#include <fmt/format.h>

#include "engine/modules/digital/kind.hpp"

namespace panelscope::digital {

std::span<const PinSpec> Kind::pin_specs() const {
  using namespace pin;
  constexpr PinTraits kPol{.optional = true, .often_tied = true, .pulled_down = true};
  static constexpr auto kSpecs = std::to_array<PinSpec>({
      {CK, "CK", {.regular = true}, "cph hck ckh hclk sck sclk dclk", "clk clock"},
      {SP, "SP", {.regular = true}, "sth spoi spio spl spr hsp sthl sthr", "", "spoi spio"},
      {LS, "LS", {.regular = true}, "lp ld load stb tp tp1 latch"},
      {XA, "XA"},
      {YA, "YA"},
      {ZA, "ZA"},
      {XB, "XB"},
      {YB, "YB"},
      {ZB, "ZB"},
      {POLA, "POLA", kPol, "pol pol1", "", "pol1"},
      {POLB, "POLB", kPol, "pol2", "", "pol2", POLA},
      kRevSpec,
      kGckSpec,
      kGspSpec,
  });
  return kSpecs;
}

std::vector<Pin> Kind::pins(const Panel& panel) const {
  using namespace pin;
  if (panel.outputs_per_clock() == 3) return {CK, SP, LS, REV, XA, YA, ZA, POLA, GCK, GSP};
  return {CK, SP, LS, REV, XA, YA, ZA, XB, YB, ZB, POLA, POLB, GCK, GSP};
}

int Kind::pin_bits(const Panel& panel, Pin pin) const {
  return pin >= pin::XA && pin <= pin::ZB ? ladder(panel)->bits : 1;
}

std::vector<std::string> Kind::data_pins(const Panel& panel) const {
  std::vector<std::string> names;
  for (int lane = 0; lane < panel.outputs_per_clock(); ++lane) {
    for (int bit = 0; bit < ladder(panel)->bits; ++bit)
      names.push_back(fmt::format("{}{}{}", "XYZ"[lane % 3], "AB"[lane / 3], bit));
  }
  return names;
}

Protocol Kind::protocol(const Panel& panel) const {
  using namespace pin;
  Protocol own = gate_protocol();
  own.clock = {CK, Edge::rise};
  own.latch = {LS, Edge::rise};
  own.line_start = SP;
  own.polarity_taken = PolarityTaken::while_latch_high;
  own.clocks = {CK};
  own.data = panel.outputs_per_clock() == 6 ? std::vector{XA, YA, ZA, POLA, XB, YB, ZB, POLB}
                                            : std::vector{XA, YA, ZA, POLA};
  own.stored_dots = panel.outputs_per_clock();
  own.data_inversion = POLA;
  return own;
}

std::vector<std::string> Kind::notes_on_open_pins(const Panel& panel, PinSet open) const {
  std::vector<std::string> notes = DriverKind::notes_on_open_pins(panel, open);
  if (open.has(pin::POLA)) {
    const bool negative = panel.inverts_data(false);
    notes.push_back(fmt::format("there is no POL, so the module supplies it: {}",
                                negative == panel.inverts_data(true) ? (negative ? "high" : "low")
                                : negative                           ? "high in the negative lines"
                                                                     : "high in the positive lines"));
  }
  return notes;
}

}  // namespace panelscope::digital
