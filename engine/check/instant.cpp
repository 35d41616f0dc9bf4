#include "engine/check/instant.hpp"

namespace panelscope::check {

PinMask Probe::drive_pins() const {
  return pins_with(&PinTraits::enables).mask() & (pins.mask() | tied.mask());
}

}  // namespace panelscope::check
