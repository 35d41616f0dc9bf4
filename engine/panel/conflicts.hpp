// Settings that are each in range but cannot make a module together.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/panel/panel.hpp"

namespace panelscope {

struct Conflict {
  std::vector<std::string> keys;  ///< The settings that take part.
  std::string message;
};

std::optional<Conflict> find_conflict(const Panel& panel);

}  // namespace panelscope
