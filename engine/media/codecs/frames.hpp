// Which reader a file needs, told by its content, and every picture of it at its own size.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string_view>

#include "engine/media/codecs/video.hpp"

namespace panelscope {

/// Every picture of a video or an animation, once. Null for a still picture that `read_steps` reads, and for
/// a file that only it can explain. A still that needs ffmpeg, such as a WebP, is a video of one picture.
/// Unlike those of other readers, all errors name the file. It must not be a pipe.
std::unique_ptr<VideoReader> read_frames(const std::filesystem::path& path);

/// The same for `play_video`.
std::optional<Video> video_in_file(const std::filesystem::path& path);

/// As `read_picture`, but also for a still that needs ffmpeg.
Picture read_still(const std::filesystem::path& path);

/// The pictures of an animated GIF, PNG or WebP, or the pages of a TIFF or PNM. Null for a still picture and
/// any other kind. `bytes` must outlive the reader.
std::unique_ptr<VideoReader> read_animation(std::string_view bytes);

}  // namespace panelscope
