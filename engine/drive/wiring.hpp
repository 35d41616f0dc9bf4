// How a panel's settings and faults wire up its chips.
#pragma once

#include "chips/cascade.hpp"
#include "chips/row_driver.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// `half` is 1 for the lower half of a dual scan. Faults of the cascades lie in the upper half.
chips::Wiring source_wiring(const Panel& panel, int half = 0);
chips::RowWiring row_wiring(const Panel& panel, int half = 0);

}  // namespace panelscope
