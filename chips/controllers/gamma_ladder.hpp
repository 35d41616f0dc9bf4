// A controller's two ladders. The gamma registers set 16 taps of each, and fixed resistors give the levels
// between those. Nothing makes a ladder run one way.
#pragma once

#include "chips/controllers/power.hpp"

namespace panelscope::chips {

constexpr int kControllerLevels = 64;
/// By level. Level 0 drives the crystal hardest.
using LevelVolts = std::array<Volts, kControllerLevels>;

/// Against ground, before the sources' rails clip them.
LevelVolts ladder_levels(const Registers& registers, const PowerLevels& power, Polarity polarity);

}  // namespace panelscope::chips
