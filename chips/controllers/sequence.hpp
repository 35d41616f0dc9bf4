// A start-up sequence: the commands that a driver sends, and its waits.
#pragma once

#include <optional>

#include "chips/controllers/commands.hpp"

namespace panelscope::chips {

/// A command with its parameters, or a wait.
struct Step {
  /// Nothing for a wait.
  std::optional<std::uint8_t> command;
  Bytes parameters = {};
  double wait_ms = 0;

  bool operator==(const Step&) const = default;
};

using Sequence = std::vector<Step>;

}  // namespace panelscope::chips
