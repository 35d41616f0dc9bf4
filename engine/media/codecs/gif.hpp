// GIF, still or animated, one picture at a time.
#pragma once

#include "engine/media/codecs/video.hpp"

namespace panelscope {

/// Refuses a cut-off file at once. `bytes` must outlive the reader.
std::unique_ptr<VideoReader> read_gif(std::string_view bytes);
bool gif_is_animated(std::string_view bytes);

}  // namespace panelscope
