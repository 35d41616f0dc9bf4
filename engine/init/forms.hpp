// The forms of a start-up that are data and not code. Each gives nothing if the input is not of its form.
#pragma once

#include "engine/init/events.hpp"

namespace panelscope::init {

/// A line for each step: bare hexadecimal, or the `command` lines of Linux's panel-mipi-dbi.
std::optional<InitFile> read_plain(std::string_view text, const std::string& file);
/// The firmware file of panel-mipi-dbi.
std::optional<InitFile> read_firmware(std::string_view bytes, const std::string& file);

/// fbtft's `init` property, or the properties of Zephyr's drivers. `names` choose among several displays.
std::optional<Reading> read_devicetree(const Program& program, const InitOptions& options,
                                       const std::vector<std::string>& names, const std::string& file);

/// fbtft keeps gamma in a string, with a line of hexadecimal each for E0 and E1. Gives the two commands, or
/// nothing for any other string.
chips::Sequence gamma_in(std::span<const Token> strings);

}  // namespace panelscope::init
