// A colorimeter's readings, as CSV or CGATS.
#include <cmath>

#include "engine/readings/readings.hpp"
#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {

void readings_file(std::string_view bytes) {
  const Readings read = parse_readings(bytes, "readings");
  require(read.patches.size() >= kLeastReadings && read.patches.size() <= kMaxReadings,
          "the count is within its limits");
  for (const ColorPatch& patch : read.patches) {
    for (int channel = 0; channel < 3; ++channel)
      require(patch.levels[channel] >= 0 && patch.levels[channel] <= 255, "a level is in range");
    require(std::isfinite(patch.color.x + patch.color.y + patch.color.z), "a colour is finite");
  }
}

}  // namespace panelscope::fuzz
