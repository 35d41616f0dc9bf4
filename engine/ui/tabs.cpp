#include "engine/ui/tabs.hpp"

#include "engine/ui/views.hpp"

namespace panelscope::ui {
namespace {

constexpr auto kTabs = std::to_array<Tab>({
    {"Drive", "Inversion, Vcom and the gamma references", drive_view},
});

}  // namespace

std::span<const Tab> tabs() { return kTabs; }

const Tab& current_tab(const State& state) {
  const auto* found = std::ranges::find(kTabs, state.tab, &Tab::name);
  return found == kTabs.end() ? kTabs.front() : *found;
}

}  // namespace panelscope::ui
