// A panel as a file again.
#pragma once

#include "engine/loader/panel_file.hpp"
#include "engine/panel/setting.hpp"

namespace panelscope {

/// A setting's value as TOML, on one line.
std::string toml_value(const Setting& setting);

/// A complete, commented panel file that loads as `panel`.
std::string panel_text(const Panel& panel);

/// A file for the path `output` that loads as `panel`. It extends `base`, and holds only what differs from
/// that and the keys that were the panel's own. It is the complete one if `base` makes no panel by itself.
std::string short_panel_text(const Panel& panel, const PanelBase& base, const std::filesystem::path& output);

/// The panel file `file` with just those values changed in which `panel` differs from it, so that its
/// comments and its order stay. Nothing if it does not load, or if that does not give `panel`.
std::optional<std::string> updated_panel_text(const Panel& panel, const std::string& file);

}  // namespace panelscope
