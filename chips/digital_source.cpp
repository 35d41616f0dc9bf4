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
  if (const auto stage = shift_.stage()) {
    for (int port = 0; port < lanes_; port += 3) {
      const std::uint8_t flip = (port == 0 ? bus.pola : bus.polb) ? max_code_ : 0;
      const auto code = [&](int lane) {
        return static_cast<std::uint8_t>((bus.data[port + lane] & max_code_) ^ flip);
      };
      // A left shift fills from the last ZO, so Z goes in first.
      const int first = memory_.forward() ? 0 : 2;
      memory_.sample(*stage * lanes_ + port, std::array{code(first), code(1), code(2 - first)});
    }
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

void DigitalChain::clock() { cascade_.clock(sp_, bus_); }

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
