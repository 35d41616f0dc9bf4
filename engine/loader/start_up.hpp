// A start-up sequence from a user's file, as a setting of a panel.
#pragma once

#include "engine/init/init_file.hpp"
#include "engine/loader/toml_entries.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// A set-up without INVON suits this one, and gives a negative on the IPS glass of the others.
constexpr std::string_view kSt7789vWithTn = "st7789-240x320-tn";
constexpr std::string_view kWhyTn =
    "it sends no INVON, so the glass is taken to be TN; on IPS glass, with -p st7789-240x320, it gives a "
    "negative";

/// The chip of a panel that has a controller. Throws Error for another, which cannot take `init_file`.
chips::ControllerModel model_for_init(const Panel& panel, const std::string& init_file);
/// The built-in panel for a sequence that comes with none. Throws OpenChoice if it does not tell its chip.
std::string module_for(const InitFile& init);
/// By the end of its name.
bool names_source_code(const std::string& path);
Entry init_entry(const InitFile& init);
/// What was read, assumed and skipped, and whether it seems to be for another chip than `model`.
std::vector<std::string> notes_on(const InitFile& init, std::optional<chips::ControllerModel> model);

}  // namespace panelscope
