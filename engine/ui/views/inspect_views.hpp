// The views that explain a panel, a file each: the Probe, Chips, Pins, Limits and Commands tabs, and the
// timeline.
#pragma once

#include <string_view>

#include "engine/ui/model/inspection/inspection.hpp"
#include "engine/ui/model/layout.hpp"
#include "engine/ui/model/subject.hpp"
#include "engine/ui/model/trace/logic_analyser.hpp"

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

using GoTo = std::function<void(const Sight&)>;

/// A trace's pins against its signals, and the options of its reading.
void pin_table_view(TraceStudy& study, const Playback& playback, Subject& subject);
/// The controls of the logic view.
void pins_view(LogicAnalyser& logic, Inspection& inspection, const Playback& playback);
void logic_view(LogicAnalyser& logic, const Playback& playback, int row);
/// A trace's frames, with the instants at which it breaks rules.
void timeline_view(TraceStudy& study, const Playback& playback, const GoTo& go_to);

void commands_view(TraceStudy& study, const Playback& playback, Subject& subject);
void command_table(TraceStudy& study, const Playback& playback);

/// `warnings` are those of the settings.
void limits_view(TraceStudy& study, const Playback& playback, const std::vector<Violation>& warnings,
                 const GoTo& go_to);

constexpr std::string_view kNoFrameYet = "Step or run to see the panel with these settings.";

}  // namespace panelscope::ui
