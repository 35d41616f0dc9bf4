#include "engine/modules/analog/pins.hpp"

#include "chips/analog_source.hpp"
#include "engine/modules/analog/kind.hpp"

namespace panelscope::analog {

std::span<const PinSpec> Kind::pin_specs() const {
  using namespace pin;
  constexpr PinTraits kRotation{.optional = true, .often_tied = true, .pulled_down = true};
  static constexpr auto kSpecs = std::to_array<PinSpec>({
      {CPH1, "CPH1", {.regular = true}, "cph"},
      {CPH2, "CPH2", {.regular = true}},
      {CPH3, "CPH3", {.regular = true}},
      {STH, "STH", {.regular = true}, "sth1 sth2 sthl sthr sp", "", "sth1 sth2"},
      {OE, "OE", {.regular = true}, "oeh"},
      {Q1H, "Q1H", kRotation},
      {Q2H, "Q2H", kRotation},
      {VA, "VA", {.video = true}, "vr"},
      {VB, "VB", {.video = true}, "vg"},
      {VC, "VC", {.video = true}},
      kRevSpec,
      kGckSpec,
      kGspSpec,
  });
  return kSpecs;
}

std::vector<Pin> Kind::pins(const Panel& panel) const {
  using namespace pin;
  if (panel.source.chip->strap(panel.source.pins, "MOD"))
    return {CPH1, STH, OE, REV, Q1H, Q2H, VA, VB, VC, GCK, GSP};
  return {CPH1, CPH2, CPH3, STH, OE, REV, Q1H, Q2H, VA, VB, VC, GCK, GSP};
}

int Kind::pin_bits(const Panel& /*panel*/, Pin pin) const { return pin >= pin::VA && pin <= pin::VC ? 0 : 1; }

Protocol Kind::protocol(const Panel& panel) const {
  using namespace pin;
  const auto strap = [&](std::string_view name) { return panel.source.chip->strap(panel.source.pins, name); };
  Protocol own = gate_protocol();
  own.clock = {CPH1, Edge::rise};
  own.latch = {OE, strap("EDGSL") ? Edge::fall : Edge::rise};
  own.line_start = STH;
  own.polarity_taken = PolarityTaken::at_latch_edge;
  own.clocks = strap("MOD") ? std::vector{CPH1} : std::vector{CPH1, CPH2, CPH3};
  own.data = {VA, VB, VC};
  own.data_of_phase = [](int phase, bool rightward, PinMask high) {
    return VA + chips::video_input(rightward ? phase : 2 - phase, (high & mask_of(Q1H)) != 0,
                                   (high & mask_of(Q2H)) != 0);
  };
  own.stored_dots = panel.outputs_per_clock();
  own.interlaced = true;
  return own;
}

std::vector<std::string> Kind::notes_on_open_pins(const Panel& panel, PinSet open) const {
  std::vector<std::string> notes = DriverKind::notes_on_open_pins(panel, open);
  if (open.has(pin::REV))
    notes.back() += "; the video must be positive in the first row of the first whole frame";
  return notes;
}

}  // namespace panelscope::analog
