// The control for any panel setting, made from its description.
#pragma once

#include "engine/panel/setting.hpp"
#include "engine/ui/model/panel_editor.hpp"

namespace panelscope::ui {

/// Draws it with no label. A right click offers the value that the panel was opened with. `span`
/// narrows a slider to where it is useful; a typed value may still lie outside.
void setting_widget(PanelEditor& editor, const Setting& setting, std::optional<Range> span = std::nullopt);

/// A labelled row for each.
void knob_rows(PanelEditor& editor, std::span<const Knob> knobs);

}  // namespace panelscope::ui
