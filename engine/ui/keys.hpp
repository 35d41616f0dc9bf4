// The keys, in one table that the help view lists too.
#pragma once

#include <span>

#include "engine/ui/state.hpp"

namespace panelscope::ui {

struct Shortcut {
  std::string_view name;
  std::string_view help;
  /// SDL's key codes. Those of `back`, like the others with Shift, act with a direction of -1.
  std::array<std::int32_t, 3> keys;
  std::array<std::int32_t, 2> back;
  /// Whether it acts again while it is held.
  bool repeats;
  void (*act)(State& state, int direction);
};

std::span<const Shortcut> shortcuts();

void press_key(State& state, std::int32_t key, bool shift, bool repeated);

}  // namespace panelscope::ui
