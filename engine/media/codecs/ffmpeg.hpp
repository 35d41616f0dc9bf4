// Any other video, decoded by the ffmpeg program if it is installed.
#pragma once

#include <filesystem>

#include "engine/media/codecs/ffmpeg_hints.hpp"
#include "engine/media/codecs/video.hpp"

namespace panelscope {

/// Transparent parts lie over black. The process ends with the reader.
std::unique_ptr<VideoReader> read_through_ffmpeg(const std::filesystem::path& path, const FfmpegHints& hints,
                                                 std::stop_token stop);

}  // namespace panelscope
