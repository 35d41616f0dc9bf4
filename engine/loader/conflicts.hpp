// Settings that are each in range but cannot make a module together.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/panel/findings.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

std::optional<Conflict> find_conflict(const Panel& panel);

}  // namespace panelscope
