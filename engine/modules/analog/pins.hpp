// The pins of an analog source driver. chips/analog_source.hpp says what each does.
#pragma once

#include "engine/modules/tft/pins.hpp"

namespace panelscope::pin {

constexpr Pin CPH1{14};
constexpr Pin CPH2{15};
constexpr Pin CPH3{16};
constexpr Pin STH{17};
constexpr Pin OE{18};
constexpr Pin Q1H{19};
constexpr Pin Q2H{20};
constexpr Pin VA{21};
constexpr Pin VB{22};
constexpr Pin VC{23};

}  // namespace panelscope::pin
