// A controller's commands and registers, as the command line prints them.
#pragma once

#include "chips/controllers/registers.hpp"
#include "engine/cli/output/output.hpp"
#include "engine/cli/panel_options.hpp"

namespace panelscope::cli {

/// Those of a trace, of a driver's source, or with no `file` of the panel's start-up sequence. Only the names
/// that pass `wanted` are listed.
Listing list_commands(const std::optional<std::string>& file, PanelOptions options,
                      const std::function<bool(const std::string&)>& wanted);

/// A text for each step, as `controller.init` has it.
Json sequence_json(const chips::Sequence& sequence);
/// The parameters of each command that acts, by its code; both in hexadecimal.
Json registers_json(const chips::Registers& registers);
/// A row for each register that differs: its name, and its bytes before and after.
std::vector<std::vector<std::string>> changed_registers(const chips::Registers& before,
                                                        const chips::Registers& after);

}  // namespace panelscope::cli
