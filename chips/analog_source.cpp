#include "chips/analog_source.hpp"

namespace panelscope::chips {

AnalogSource::AnalogSource(const Part& part, const Straps& straps, int start_delay_clocks)
    : simultaneous_(part.strap(straps, "MOD")),
      shift_(part.active_outputs(straps) / 3, start_delay_clocks),
      memory_(part.active_outputs(straps), part.strap(straps, part.direction_pin)) {}

void AnalogSource::sample(int triple, int phase, const VideoBus& bus) {
  const int output = memory_.forward() ? phase : 2 - phase;
  memory_.sample(3 * triple + phase, std::array{bus.video[video_input(output, bus.q1h, bus.q2h)]});
}

bool AnalogSource::clock(bool start, const VideoBus& bus) {
  const bool carry = shift_.clock(start);
  if (const auto triple = shift_.stage()) {
    for (int phase = 0; phase < (simultaneous_ ? 3 : 1); ++phase) sample(*triple, phase, bus);
  }
  return carry;
}

void AnalogSource::clock_phase(int phase, const VideoBus& bus) {
  if (const auto triple = shift_.stage(); triple && !simultaneous_) sample(*triple, phase, bus);
}

void AnalogSource::load(std::span<const Millivolts> video, bool q1h, bool q2h) {
  for (std::size_t first = 0; first + 3 <= video.size(); first += 3) {
    const VideoBus bus{{video[first], video[first + 1], video[first + 2]}, q1h, q2h};
    for (int phase = 0; phase < 3; ++phase) sample(static_cast<int>(first / 3), phase, bus);
  }
}

AnalogChain::AnalogChain(const Wiring& wiring)
    : cascade_(wiring), oe_rest_(wiring.part->strap(wiring.straps.front(), "EDGSL")), pins_{.oe = oe_rest_} {}

bool AnalogChain::set_pins(const AnalogPins& pins) {
  if (pins.cph[0] && !pins_.cph[0]) cascade_.clock(pins_.sth, pins_.bus);
  for (int phase = 1; phase < 3; ++phase) {
    if (!pins.cph[phase] || pins_.cph[phase]) continue;
    cascade_.for_each_busy([&](AnalogSource& chip) { chip.clock_phase(phase, pins_.bus); });
  }
  const bool swapped = pins.oe != oe_rest_ && !floating();
  if (swapped) {
    for (AnalogSource& chip : cascade_.chips()) chip.swap_banks();
  }
  pins_ = pins;
  return swapped;
}

void AnalogChain::load_line(std::span<const Millivolts> video) {
  cascade_.share_out(video,
                     [&](AnalogSource& chip, auto share) { chip.load(share, pins_.bus.q1h, pins_.bus.q2h); });
}

}  // namespace panelscope::chips
