// Changing the polarity of a frame that is already recorded.
#pragma once

#include "engine/drive/drive_frame.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// Sets each line's polarity as the panel's inversion scheme has it in frame `number`.
void supply_polarity(const Panel& panel, std::int64_t number, DriveFrame& frame);
/// Inverts the codes of the negative lines, as POL does on a board that inverts by data.
void supply_data_inversion(const Panel& panel, DriveFrame& frame);

/// The same picture with every polarity reversed.
DriveFrame mirrored(const Panel& panel, DriveFrame frame);
/// Whether every row is written with the same polarity in both frames.
bool same_polarities(const DriveFrame& a, const DriveFrame& b);

}  // namespace panelscope
