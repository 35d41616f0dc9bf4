// The views that explain a panel, a file each: the Probe, Chips, Pins, Limits and Commands tabs.
#pragma once

#include <string_view>

#include "engine/ui/model/inspection/inspection.hpp"
#include "engine/ui/model/layout.hpp"
#include "engine/ui/model/subject.hpp"

namespace panelscope::ui {

void probe_view(Inspection& inspection, PanelEditor& editor, bool paused);
void scope_view(Inspection& inspection);
/// The probe's mark on the glass.
void probe_mark(const Inspection& inspection, const Placement& placement);
/// The probe's place, with buttons that move it.
void probe_place(Inspection& inspection);

void chips_view(Inspection& inspection, bool paused);
void chip_dock(Inspection& inspection, bool paused);
/// The chips around the glass.
void cascade_view(Inspection& inspection, const Placement& placement, const Layout& layout);

void pins_view(Inspection& inspection, const Playback& playback);
void logic_view(Inspection& inspection, const Playback& playback);

void commands_view(Inspection& inspection, const Playback& playback, Subject& subject);
void command_table(Inspection& inspection, const Playback& playback);

/// `warnings` are those of the settings.
void limits_view(Inspection& inspection, const Playback& playback, const std::vector<Violation>& warnings);

constexpr std::string_view kNoFrameYet = "Step or run to see the panel with these settings.";

}  // namespace panelscope::ui
