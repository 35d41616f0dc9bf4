// The pins that digital and analog TFT modules share: the polarity, and those of the gate drivers.
#pragma once

#include "engine/modules/pin_specs.hpp"

namespace panelscope::pin {

constexpr Pin REV{3};
constexpr Pin GCK{12};
constexpr Pin GSP{13};

constexpr PinSpec kRevSpec{REV, "REV", {.optional = true}, "fr frp", "m"};
constexpr PinSpec kGckSpec{GCK, "GCK", {.regular = true}, "ckv cpv cls gclk vck"};
constexpr PinSpec kGspSpec{GSP, "GSP", {.regular = true}, "stv sps vsp"};

}  // namespace panelscope::pin
