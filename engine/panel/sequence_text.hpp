// A start-up sequence as the value of a setting: "11; delay 120; 3A 55", or the same with a step on each
// line.
#pragma once

#include <string>

#include "chips/controllers/sequence.hpp"

namespace panelscope {

/// "3A 55" in hexadecimal, or "delay 120" in milliseconds.
std::string step_text(const chips::Step& step);
std::string sequence_text(const chips::Sequence& sequence, std::string_view between = "; ");
/// Throws an Error that gives the cause but not the place.
chips::Sequence parse_sequence(std::string_view text);

}  // namespace panelscope
