// The pins of a controller's bus through one command, as a logic analyser holds them.
#pragma once

#include "engine/ui/model/inspection/pin_line.hpp"

namespace panelscope::ui {

/// As the built-in host starts to send a picture.
PinLine host_line(const Panel& panel, const Picture& picture);

/// From a trace: the command whose first word is complete at `time`, or the first one after that.
PinLine command_line(const Panel& panel, const std::string& path, const TraceOptions& options,
                     Picoseconds time, const std::stop_token& stop = {});

}  // namespace panelscope::ui
