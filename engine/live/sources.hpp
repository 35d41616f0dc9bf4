// Where live pictures come from. Each of these returns at once, and throws Error only if there can never be a
// picture.
#pragma once

#include "engine/live/feed.hpp"

namespace panelscope::live {

/// `-`, a pipe's name, or either after `rgb:`. A named pipe takes one writer after another.
std::shared_ptr<Feed> feed_of_pipe(const std::string& input, const PictureFormat& format);

/// `window:TITLE[@AREA]` or `screen:[AREA]` on the X11 display, where AREA is WIDTHxHEIGHT+X+Y.
std::shared_ptr<Feed> feed_of_screen(const std::string& input, const PictureFormat& format);

}  // namespace panelscope::live
