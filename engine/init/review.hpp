// A last look at a sequence as a whole, whose shape can show that the source was not understood.
#pragma once

#include "engine/init/events.hpp"

namespace panelscope::init {

/// Drops a repeat of the start-up, and gives the reading a refusal if it cannot be right.
void review(Reading& reading);

}  // namespace panelscope::init
