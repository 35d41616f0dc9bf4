// Animated PNG, one picture at a time.
#pragma once

#include <memory>
#include <string_view>

#include "engine/media/codecs/video.hpp"

namespace panelscope {

/// Null for a still PNG. Refuses a cut-off animation at once. `bytes` must outlive the reader.
std::unique_ptr<VideoReader> read_apng(std::string_view bytes);

}  // namespace panelscope
