#include "chips/analog_source.hpp"

namespace panelscope::chips {
namespace {

/// Objects compiled against 1.0.0 look for this inline function in the library. Its address keeps it there.
[[gnu::used]] constexpr auto kReleasedSetPins = &AnalogChain::set_pins;

/// Gives QA, QB and QC their video inputs.
void route(std::span<const Millivolts, 3> video, bool q1h, bool q2h, std::span<Millivolts, 3> triple) {
  for (int output = 0; output < 3; ++output) triple[output] = video[video_input(output, q1h, q2h)];
}

}  // namespace

AnalogSource::AnalogSource(const Part& part, const Straps& straps, int start_delay_clocks)
    : simultaneous_(part.strap(straps, "MOD")),
      shift_(part.active_outputs(straps) / 3, start_delay_clocks),
      memory_(part.active_outputs(straps), part.strap(straps, part.direction_pin)) {}

void AnalogSource::sample(int triple, int phase, const VideoBus& bus) {
  const int output = memory_.forward() ? phase : 2 - phase;
  memory_.sample_triple(3 * triple)[output] = bus.video[video_input(output, bus.q1h, bus.q2h)];
}

bool AnalogSource::clock(bool start, const VideoBus& bus) {
  const bool carry = shift_.clock(start);
  if (shift_.selects()) {
    if (simultaneous_) {
      route(bus.video, bus.q1h, bus.q2h, memory_.sample_triple(3 * shift_.position()));
    } else {
      sample(shift_.position(), 0, bus);
    }
  }
  return carry;
}

void AnalogSource::clock_phase(int phase, const VideoBus& bus) {
  if (!simultaneous_ && shift_.selects()) sample(shift_.position(), phase, bus);
}

void AnalogSource::load(std::span<const Millivolts> video, bool q1h, bool q2h) {
  for (int first = 0; first + 3 <= std::ssize(video); first += 3)
    route(video.subspan(first).first<3>(), q1h, q2h, memory_.sample_triple(first));
}

AnalogChain::AnalogChain(const Wiring& wiring)
    : cascade_(wiring), oe_rest_(wiring.part->strap(wiring.straps.front(), "EDGSL")), pins_{.oe = oe_rest_} {}

// Flattening inlines the chip into the cascade, which saves a call at every edge.
[[gnu::flatten]] void AnalogChain::clock() { cascade_.clock(pins_.sth, pins_.bus); }

void AnalogChain::clock_phase(int phase) {
  cascade_.for_each_busy([&](AnalogSource& chip) { chip.clock_phase(phase, pins_.bus); });
}

void AnalogChain::swap_banks() {
  for (AnalogSource& chip : cascade_.chips()) chip.swap_banks();
}

void AnalogChain::load_line(std::span<const Millivolts> video) {
  cascade_.share_out(video,
                     [&](AnalogSource& chip, auto share) { chip.load(share, pins_.bus.q1h, pins_.bus.q2h); });
}

}  // namespace panelscope::chips
