// The keys, in one table that the help view lists too.
#pragma once

#include <span>

#include "engine/ui/model/workbench.hpp"

namespace panelscope::ui {

struct Shortcut {
  std::string_view name;
  std::string_view help;
  /// By the names that SDL gives them. Those of `back`, like the others with Shift, act with a direction of
  /// -1.
  std::array<std::string_view, 3> keys;
  std::array<std::string_view, 2> back;
  /// Whether it acts again while it is held.
  bool repeats;
  void (*act)(Workbench& bench, int direction);
};

std::span<const Shortcut> shortcuts();

void press_key(Workbench& bench, std::string_view key, bool shift, bool repeated);

}  // namespace panelscope::ui
