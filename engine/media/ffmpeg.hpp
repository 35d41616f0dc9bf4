// Any other video, decoded by the ffmpeg program if it is installed.
#pragma once

#include <filesystem>

#include "engine/media/video.hpp"

namespace panelscope {

/// The process ends with the reader.
std::unique_ptr<VideoReader> read_through_ffmpeg(const std::filesystem::path& path, std::stop_token stop);

}  // namespace panelscope
