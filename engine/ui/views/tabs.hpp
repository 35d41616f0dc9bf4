// The sidebar's tabs, in one table that hands each view the parts of the model that it shows. A tab may also
// ask for room under and around the glass.
#pragma once

#include <span>
#include <string_view>

#include "engine/ui/model/layout.hpp"
#include "engine/ui/model/workbench.hpp"

namespace panelscope::ui {

struct Tab {
  std::string_view name;
  std::string_view help;
  /// In the sidebar, where it scrolls.
  void (*page)(Workbench& bench);
  /// In a window as wide as the glass's area, under it.
  void (*dock)(Workbench& bench) = nullptr;
  /// Draws on and around the glass, into a window that covers `Layout::stage`.
  void (*on_stage)(Workbench& bench, const Layout& layout) = nullptr;
  Room room = {};
  /// Whether it needs that room now; by default always.
  bool (*needs_room)(const Workbench& bench) = nullptr;
};

std::span<const Tab> tabs();
const Tab& current_tab(const Navigation& navigation);

}  // namespace panelscope::ui
