// The gamma references as they reach the chips: the panel's settings, with its faults applied.
#pragma once

#include <optional>
#include <string>

#include "engine/panel/panel.hpp"

namespace panelscope::tft {

/// The pin that `faults.shorted_reference` is joined to: the next tap, or for the last the one before.
std::optional<std::string> shorted_neighbour(const Panel& panel, const chips::Ladder& ladder);

chips::References wired_references(const Panel& panel, const chips::Ladder& ladder);

}  // namespace panelscope::tft
