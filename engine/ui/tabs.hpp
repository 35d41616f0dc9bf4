// The sidebar's tabs, in one table. A tab may also ask for room under and around the glass.
#pragma once

#include <span>

#include "engine/ui/layout.hpp"
#include "engine/ui/state.hpp"

namespace panelscope::ui {

struct Tab {
  std::string_view name;
  std::string_view help;
  /// In the sidebar, where it scrolls.
  void (*page)(State& state);
  /// In a window as wide as the glass's area, under it.
  void (*dock)(State& state) = nullptr;
  /// Draws on and around the glass, into a window that covers `Layout::stage`.
  void (*on_stage)(State& state, const Layout& layout) = nullptr;
  Room room = {};
  /// Whether it needs that room now; by default always.
  bool (*needs_room)(const State& state) = nullptr;
};

std::span<const Tab> tabs();
/// The one that `State::tab` names.
const Tab& current_tab(const State& state);
Room current_room(const State& state);

}  // namespace panelscope::ui
