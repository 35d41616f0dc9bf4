// Volts, Picoseconds and Range. They are defined beside the chips, whose headers are installed on their own.
#pragma once

#include "chips/units.hpp"  // IWYU pragma: export
