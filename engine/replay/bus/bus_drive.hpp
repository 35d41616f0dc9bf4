// The frames of a trace to a controller. The chip scans by itself, so the trace has no frame 0, and the
// frames go on after its end.
#pragma once

#include "engine/modules/bus_module.hpp"
#include "engine/replay/pin_drive.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope {

/// The most that may be counted back from the end. They wait in memory, at a quarter of a megabyte each.
constexpr int kMostLastFrames = 1000;

/// The trace's last frame is the first that begins after its end, and so shows its final picture.
std::unique_ptr<PinDrive> make_bus_drive(const Panel& panel, const BusHookup& hookup, const Excerpt& excerpt,
                                         FrameHandler on_frame);

}  // namespace panelscope
