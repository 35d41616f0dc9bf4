// A controller's commands for people: those of a trace, and those of a start-up sequence.
#pragma once

#include <stop_token>

#include "engine/init/init_file.hpp"
#include "engine/modules/bus_module.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope {

struct CommandText {
  /// "E0", and empty for what is no command.
  std::string code;
  /// "PVGAMCTRL", "RES", "delay", or "unknown".
  std::string name;
  std::string meaning;
  /// In hexadecimal.
  std::string parameters;
  /// The decoded fields, the count of pixels, or the time of a wait.
  std::string fields;
};

CommandText command_text(chips::ControllerModel model, const BusCommand& command);
CommandText command_text(chips::ControllerModel model, const chips::Step& step);

/// Plays a whole trace, and gives its notes. Throws Error if it is not that of a controller's bus.
std::vector<std::string> read_commands(const std::string& path, const Panel& panel,
                                       const TraceOptions& options,
                                       const BusModule::CommandHandler& on_command,
                                       const std::stop_token& stop = {});

/// From a driver's source, or what a trace sends from its last reset to its first picture, with the waits
/// between.
InitFile read_start_up(const std::string& path, const InitOptions& options, TraceOptions trace = {});

}  // namespace panelscope
