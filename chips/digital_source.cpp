#include "chips/digital_source.hpp"

namespace panelscope::chips {

DigitalSource::DigitalSource(const Part& part, const Straps& straps, int start_delay_clocks)
    : lanes_(part.mode(straps).outputs_per_clock),
      max_code_(static_cast<std::uint8_t>(part.ladder->codes() - 1)),
      alternates_(part.alternates_columns()),
      rev2_(part.strap(straps, "REV2")),
      shift_(part.active_outputs(straps) / lanes_, start_delay_clocks),
      memory_(part.active_outputs(straps), part.strap(straps, part.direction_pin)),
      data_latch_(memory_.outputs()) {}

bool DigitalSource::clock(bool start, const DigitalBus& bus) {
  const bool carry = shift_.clock(start);
  if (shift_.selects()) {
    const auto take_port = [&](int first_lane, bool inverted) {
      const std::uint8_t max_code = max_code_;
      const std::uint8_t flip = inverted ? max_code : 0;
      const std::span<std::uint8_t, 3> triple =
          memory_.sample_triple(shift_.position() * lanes_ + first_lane);
      for (int i = 0; i < 3; ++i) triple[i] = (bus.data[first_lane + i] & max_code) ^ flip;
    };
    take_port(0, bus.pola);
    if (lanes_ == 6) take_port(3, bus.polb);
  }
  return carry;
}

void DigitalSource::load(std::span<const std::uint8_t> codes, bool pola, bool polb) {
  const std::uint8_t max_code = max_code_;
  const std::uint8_t flip = pola ? max_code : 0;
  const std::span<std::uint8_t> latched = std::span(data_latch_).first(codes.size());
  std::ranges::transform(codes, latched.begin(), [=](std::uint8_t code) { return (code & max_code) ^ flip; });
  if (lanes_ == 6 && pola != polb) {
    for (std::size_t i = 0; i < latched.size(); ++i) latched[i] ^= i % 6 < 3 ? 0 : max_code;
  }
  if (memory_.forward()) return memory_.sample(0, latched);
  for (std::size_t i = 0; i < latched.size(); ++i)
    memory_.sample(static_cast<int>(i / 3 * 3 + 2 - i % 3), latched.subspan(i, 1));
}

Polarity DigitalSource::polarity(int output) const {
  const bool first_is_positive = rev_ != rev2_;
  return !alternates_ || first_is_positive == (output % 2 == 0) ? Polarity::positive : Polarity::negative;
}

// Flattening inlines the chip into the cascade, which saves a call at every edge.
[[gnu::flatten]] void DigitalChain::clock() { cascade_.clock(sp_, bus_); }

template <std::size_t Lanes>
void DigitalChain::run_clocks_on(std::size_t clocks, std::span<const std::uint8_t> codes) {
  const auto bus_at = [codes, before = bus_](std::size_t clock) {
    DigitalBus bus = before;
    for (std::size_t lane = 0; lane < Lanes; ++lane) bus.data[lane] = codes[clock * Lanes + lane];
    return bus;
  };
  const std::size_t data_clocks = std::min(clocks, codes.size() / Lanes);
  cascade_.clock_run(data_clocks, bus_at);
  if (data_clocks > 0) bus_ = bus_at(data_clocks - 1);
  cascade_.clock_run(clocks - data_clocks, [this](std::size_t) { return bus_; });
}

void DigitalChain::run_clocks(std::size_t clocks, std::span<const std::uint8_t> codes, bool both_ports) {
  if (clocks == 0) return;
  ck_ = true;
  ls_ = false;
  sp_ = false;
  if (both_ports) return run_clocks_on<6>(clocks, codes);
  run_clocks_on<3>(clocks, codes);
}

void DigitalChain::follow_ls(bool rose, bool rev) {
  for (DigitalSource& chip : cascade_.chips()) {
    if (rose) chip.latch();
    chip.take_rev(rev);
  }
}

void DigitalChain::load_line(std::span<const std::uint8_t> codes) {
  cascade_.share_out(codes, [&](DigitalSource& chip, auto share) { chip.load(share, bus_.pola, bus_.polb); });
}

}  // namespace panelscope::chips
