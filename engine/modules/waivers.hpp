// Rules that a user has chosen not to be held to.
#pragma once

#include "engine/modules/report.hpp"

namespace panelscope::check {

/// Whether the rule is one that a bus breaks by its fast clock alone.
bool follows_from_clock(std::string_view rule);

/// Moves their violations to `not_judged`. Each name is a rule's, in any letter case, or `clock` for those
/// that follow from it, or `bus-timing` for those and the times of CS and DC.
void waive(Report& report, std::span<const std::string> names);

}  // namespace panelscope::check
