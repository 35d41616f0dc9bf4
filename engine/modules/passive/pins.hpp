// The pins of an STN module. chips/segment_driver.hpp and chips/bias.hpp say what each does. A dual scan has
// DU and DL in place of D.
#pragma once

#include "engine/drive/pins.hpp"

namespace panelscope::pin {

constexpr Pin XCK{24};
constexpr Pin LP{25};
constexpr Pin YD{26};
constexpr Pin FR{27};
constexpr Pin DISPOFF{28};
constexpr Pin D{29};
constexpr Pin DU{30};
constexpr Pin DL{31};

}  // namespace panelscope::pin
