// The six bias levels of a passive matrix, and which of them each driver puts out.
//
//   FR  DISPOFF | segment (LH1549)    | common (LH1530)
//               | bit set   bit clear | selected  others
//   L   H       |   V5         V3     |   V0       V4
//   H   H       |   V0         V2     |   V5       V1
//   any L       |   V5         V5     |   V5       V5
#pragma once

#include "chips/units.hpp"

namespace panelscope::chips {

enum class BiasLevel : std::uint8_t { v0, v1, v2, v3, v4, v5 };

/// FR, and DISPOFF, which blanks the display when low.
struct BiasControl {
  bool fr = false;
  bool dispoff = true;
};

constexpr BiasLevel segment_level(bool bit, BiasControl control) {
  if (!control.dispoff) return BiasLevel::v5;
  if (control.fr) return bit ? BiasLevel::v0 : BiasLevel::v2;
  return bit ? BiasLevel::v5 : BiasLevel::v3;
}

constexpr BiasLevel common_level(bool selected, BiasControl control) {
  if (!control.dispoff) return BiasLevel::v5;
  if (control.fr) return selected ? BiasLevel::v5 : BiasLevel::v1;
  return selected ? BiasLevel::v0 : BiasLevel::v4;
}

/// The divider on the board: V0-V1 = V1-V2 = V3-V4 = V4-V5 = V0 / ratio, with V5 at ground.
struct BiasLadder {
  Volts v0 = 0;
  double ratio = 4;

  bool operator==(const BiasLadder&) const = default;
  [[nodiscard]] constexpr Volts volts(BiasLevel level) const {
    const int index = static_cast<int>(level);
    return index <= 2 ? v0 - index * v0 / ratio : (5 - index) * v0 / ratio;
  }
};

}  // namespace panelscope::chips
