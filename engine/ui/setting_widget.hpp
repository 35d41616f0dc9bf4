// The control for any panel setting, made from its description.
#pragma once

#include "engine/panel/setting.hpp"
#include "engine/ui/state.hpp"

namespace panelscope::ui {

constexpr Range kUsualVcomOffsetMv{-500, 500};

/// Draws it with no label. A right click offers the value that the panel was opened with. `span`
/// narrows a slider to where it is useful; a typed value may still lie outside.
void setting_widget(State& state, const Setting& setting, std::optional<Range> span = std::nullopt);

/// Null if this panel has no such setting.
const Setting* find_setting(const std::vector<Setting>& settings, std::string_view key);

}  // namespace panelscope::ui
