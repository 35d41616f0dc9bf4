// The mode of a trace of parallel RGB beside the nearest standard one, for people and as JSON.
#pragma once

#include "engine/cli/output/output.hpp"
#include "engine/replay/rgb/video_modes.hpp"

namespace panelscope::cli {

void print_mode(const MeasuredMode& mode, bool time_assumed);
Json mode_json(const MeasuredMode& mode);

}  // namespace panelscope::cli
