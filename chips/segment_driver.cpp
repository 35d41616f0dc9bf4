#include "chips/segment_driver.hpp"

#include <utility>

namespace panelscope::chips {

SegmentDriver::SegmentDriver(const Part& part, const Straps& straps, int /*start_delay_clocks*/)
    : lanes_(part.mode(straps).outputs_per_clock),
      shift_(part.outputs / lanes_, 0),
      memory_(part.outputs, part.strap(straps, part.direction_pin)) {}

bool SegmentDriver::clock(bool enable, std::uint8_t data) {
  const bool carry = shift_.clock(enable);
  if (const auto stage = shift_.stage()) {
    const int first = *stage * lanes_;
    for (int lane = 0; lane < lanes_; ++lane)
      converter_[first % 8 + lane] = (data >> (lanes_ - 1 - lane)) & 1;
    if ((first + lanes_) % 8 == 0) memory_.sample(first / 8 * 8, converter_);
  }
  return carry;
}

void SegmentDriver::load(std::span<const std::uint8_t> bits) {
  if (bits.size() >= 8) memory_.sample(0, bits.first(bits.size() / 8 * 8));
}

void SegmentDriver::latch() {
  memory_.transfer();
  shift_.reset();
}

bool SegmentChain::set_pins(const SegmentPins& pins) {
  if (pins_.xck && !pins.xck) cascade_.clock(!std::exchange(line_begun_, true), pins_.d);
  const bool latched = pins_.lp && !pins.lp;
  if (latched) {
    for (SegmentDriver& chip : cascade_.chips()) chip.latch();
    line_begun_ = false;
  }
  pins_ = pins;
  return latched;
}

void SegmentChain::load_line(std::span<const std::uint8_t> bits) {
  cascade_.share_out(bits, [](SegmentDriver& chip, auto share) { chip.load(share); });
}

}  // namespace panelscope::chips
