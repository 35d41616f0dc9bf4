// Whatever a user names as INPUT, as a stream of pictures of the panel's size.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "engine/media/source/picture_source.hpp"

namespace panelscope {

/// Whether an INPUT can be read only once, and may keep its reader waiting.
bool names_pipe(const std::string& input);

inline constexpr std::string_view window_prefix = "window:";
inline constexpr std::string_view screen_prefix = "screen:";
/// Whether an INPUT is another program's window or a part of the screen, which engine/live reads.
bool names_screen(const std::string& input);

/// Whether standard input, or a pipe that is open already such as /dev/fd/63, starts as a picture or Y4M
/// video does. Waits for its first bytes, and leaves them there.
bool pipe_holds_pictures(const std::string& input);

/// The files that `open_pictures` would read, as far as they exist.
std::vector<std::filesystem::path> picture_files(const std::string& input);

/// Opens a picture, a numbered sequence, video, `-`, `rgb:[WxH[@RATE]:]FILE` or `pattern:NAME[:ARG]`.
std::unique_ptr<PictureSource> open_pictures(const std::string& input, const PictureFormat& format);

}  // namespace panelscope
