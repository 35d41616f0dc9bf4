#include "engine/ui/tabs.hpp"

#include "engine/ui/inspect_views.hpp"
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
    {"Probe", "An oscilloscope on the subpixel that you click", probe_view, scope_view, probe_mark, {270, 0}},
    {"Chips",
     "The drivers around the glass, and what is in them",
     chips_view,
     chip_dock,
     cascade_view,
     {218, 26}},
    {"Pins", "A logic view of one line", pins_view, logic_view, probe_mark, {270, 0}},
    {"Limits", "The datasheet rules that the settings or a trace break", limits_view},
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
