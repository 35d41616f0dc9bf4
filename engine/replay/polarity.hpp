// The polarities of recorded frames, for looping a trace without DC that it does not have.
#pragma once

#include "engine/drive/drive_frame.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// The same picture with every polarity reversed.
DriveFrame mirrored(const Panel& panel, DriveFrame frame);
/// Whether every row is written with the same polarity in both frames.
bool same_polarities(const DriveFrame& a, const DriveFrame& b);

}  // namespace panelscope
