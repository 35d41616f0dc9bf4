#include "engine/ui/tabs.hpp"

#include "engine/ui/views.hpp"

namespace panelscope::ui {
namespace {

constexpr auto kTabs = std::to_array<Tab>({
    {"Drive", "Inversion, Vcom and the gamma references", drive_view},
    {"Gallery", "Artifacts, each with its cause and its cure", gallery_view},
    {"Settings", "Every setting of the panel, and saving it", settings_view},
    {"Measure",
     "The meters and the tuners",
     measure_view,
     charts_view,
     nullptr,
     {.dock_height = 240},
     has_charts},
});

}  // namespace

std::span<const Tab> tabs() { return kTabs; }

const Tab& current_tab(const State& state) {
  const auto* found = std::ranges::find(kTabs, state.tab, &Tab::name);
  return found == kTabs.end() ? kTabs.front() : *found;
}

Room current_room(const State& state) {
  const Tab& tab = current_tab(state);
  return tab.needs_room == nullptr || tab.needs_room(state) ? tab.room : Room{};
}

}  // namespace panelscope::ui
