// The decoders behind image_file.hpp. Their errors give the cause; the caller adds the file's name.
#pragma once

#include <string_view>
#include <variant>

#include "engine/media/image_file.hpp"

namespace panelscope::decoders {

/// In 8-bit sRGB steps: whole ones where the file holds no more.
using Decoded = std::variant<Picture, FloatImage>;

/// Throws unless a header's size is within the limits.
void check_size(std::int64_t width, std::int64_t height);

Decoded png(std::string_view bytes);
PngText png_text(std::string_view bytes);
Picture jpeg(std::string_view bytes);
FloatImage pfm(std::string_view bytes);

}  // namespace panelscope::decoders
