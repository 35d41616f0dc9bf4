// Animated WebP, which ffmpeg does not read, and the orientation of a still one, which it does not follow.
#pragma once

#include <memory>
#include <string_view>

#include "engine/media/codecs/video.hpp"

namespace panelscope {

constexpr bool starts_like_webp(std::string_view bytes) {
  return bytes.size() >= 12 && bytes.starts_with("RIFF") && bytes.substr(8, 4) == "WEBP";
}

/// Null for a still WebP. Refuses a cut-off animation at once. `bytes` must outlive the reader.
std::unique_ptr<VideoReader> read_animated_webp(std::string_view bytes);

/// As orientation.hpp numbers it.
int webp_orientation(std::string_view bytes);

}  // namespace panelscope
