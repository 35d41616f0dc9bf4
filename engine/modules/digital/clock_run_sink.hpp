// A way into a digital module's pins for many clocks at once. A call of `set_pins` for each edge costs
// several times what the chips do with that edge.
#pragma once

#include <cstdint>
#include <span>

namespace panelscope::digital {

class ClockRunSink {
 public:
  virtual ~ClockRunSink() = default;
  /// CK falls and rises `clocks` times. As it falls, the data pins take the next of `codes`, one for each
  /// lane, while any are left. The other pins stay as `set_pins` last had them, which must be with SP and LS
  /// low.
  virtual void run_clocks(int clocks, std::span<const std::uint8_t> codes) = 0;
};

}  // namespace panelscope::digital
