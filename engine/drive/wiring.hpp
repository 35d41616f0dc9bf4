// How a panel's settings and faults wire up its chips.
#pragma once

#include "chips/cascade.hpp"
#include "chips/row_driver.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// `half` is 1 for the lower half of a dual scan. Faults of the cascades lie in the upper half.
chips::Wiring source_wiring(const Panel& panel, int half = 0);
chips::RowWiring row_wiring(const Panel& panel, int half = 0);

/// A data line that is tied to one level on its way to the chips. The default is none.
struct StuckBit {
  int lane = 0;  ///< Its place among the samples of one clock.
  std::uint8_t mask = 0;
  bool high = false;

  [[nodiscard]] std::uint8_t on(std::uint8_t value) const { return high ? value | mask : value & ~mask; }
};
StuckBit stuck_bit(const Panel& panel);

}  // namespace panelscope
