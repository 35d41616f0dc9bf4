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
  /// Whether it needs Ctrl. The others do nothing while Ctrl is held.
  bool control = false;
};

struct KeyPress {
  /// As SDL names it.
  std::string_view key;
  bool shift = false;
  bool control = false;
  bool repeated = false;
  /// Whether a text field has the keys, and leaves only those that are about files and quitting.
  bool typing = false;
};

std::span<const Shortcut> shortcuts();

void press_key(Workbench& bench, KeyPress press);

}  // namespace panelscope::ui
