#include "engine/ui/views/tabs.hpp"

#include <algorithm>
#include <array>

#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/views/views.hpp"

namespace panelscope::ui {
namespace {

bool paused(const Workbench& b) { return b.playback.pacer().paused(); }

void mark_probe(Workbench& b, const Layout& /*layout*/) {
  probe_mark(b.inspection, b.look.camera.placement());
}

constexpr auto kTabs = std::to_array<Tab>({
    {.name = "Drive",
     .help = "Inversion, Vcom and the gamma references",
     .page = [](Workbench& b) { drive_view(b.editor, b.playback, b.subject); }},
    {.name = "Gallery",
     .help = "Artifacts, each with its cause and its cure",
     .page = [](Workbench& b) { gallery_view(b.subject, b.editor, b.jobs); }},
    {.name = "Settings",
     .help = "Every setting of the panel, and saving it",
     .page = [](Workbench& b) { settings_view(b.editor, b.dialogs, b.typed); }},
    {.name = "Measure",
     .help = "The meters and the tuners",
     .page = [](Workbench& b) { measure_view(b.jobs, b.editor.panel()); },
     .dock = [](Workbench& b) { charts_view(b.jobs.finding()); },
     .room = {.dock_height = 240},
     .needs_room =
         [](const Workbench& b) {
           return b.jobs.finding() && !b.jobs.finding()->measurement.charts.empty();
         }},
    {.name = "Probe",
     .help = "An oscilloscope on the subpixel that you click",
     .page = [](Workbench& b) { probe_view(b.inspection, b.editor, paused(b)); },
     .dock = [](Workbench& b) { scope_view(b.inspection); },
     .on_stage = mark_probe,
     .room = {.dock_height = 270}},
    {.name = "Chips",
     .help = "The drivers around the glass, and what is in them",
     .page = [](Workbench& b) { chips_view(b.inspection, paused(b)); },
     .dock = [](Workbench& b) { chip_dock(b.inspection, paused(b)); },
     .on_stage = [](Workbench& b,
                    const Layout& layout) { cascade_view(b.inspection, b.look.camera.placement(), layout); },
     .room = {.dock_height = 218, .margin = 26}},
    {.name = "Pins",
     .help = "A logic view of the connector, and a trace's signals",
     .page =
         [](Workbench& b) {
           pins_view(b.logic, b.inspection, b.playback);
           if (b.study.has_file()) pin_table_view(b.study, b.playback, b.subject);
         },
     .dock = [](Workbench& b) { logic_view(b.logic, b.playback, b.inspection.probe().row); },
     .on_stage = mark_probe,
     .room = {.dock_height = 270}},
    {.name = "Limits",
     .help = "The datasheet rules that the settings or a trace break",
     .page =
         [](Workbench& b) {
           limits_view(b.study, b.playback, b.editor.warnings(), [&](const Sight& sight) { b.go_to(sight); });
         }},
    {.name = "Commands",
     .help = "What a controller is sent, by name and field",
     .page = [](Workbench& b) { commands_view(b.study, b.playback, b.subject); },
     .dock = [](Workbench& b) { command_table(b.study, b.playback); },
     .room = {.dock_height = 270},
     .needs_room = [](const Workbench& b) { return has_controller(b.playback.panel()); }},
});

}  // namespace

std::span<const Tab> tabs() { return kTabs; }

const Tab& current_tab(const Navigation& navigation) {
  const auto* found = std::ranges::find(kTabs, navigation.tab, &Tab::name);
  return found == kTabs.end() ? kTabs.front() : *found;
}

}  // namespace panelscope::ui
