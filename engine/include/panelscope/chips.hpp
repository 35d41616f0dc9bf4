// The driver chips alone, as plain state with no glass. Link the CMake target panelscope::chips, which
// needs C++20 and nothing but the standard library. Include this header, not those that it names.
#pragma once

#include "chips/analog_source.hpp"
#include "chips/bias.hpp"
#include "chips/digital_source.hpp"
#include "chips/row_driver.hpp"
#include "chips/segment_driver.hpp"
