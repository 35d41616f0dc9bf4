// The pins of a digital source driver. chips/digital_source.hpp says what each does.
#pragma once

#include "engine/modules/tft/pins.hpp"

namespace panelscope::pin {

constexpr Pin CK{0};
constexpr Pin SP{1};
constexpr Pin LS{2};
constexpr Pin XA{4};
constexpr Pin YA{5};
constexpr Pin ZA{6};
constexpr Pin XB{7};
constexpr Pin YB{8};
constexpr Pin ZB{9};
constexpr Pin POLA{10};
constexpr Pin POLB{11};

}  // namespace panelscope::pin
