// The pages of a TIFF, one at a time. decoders.hpp gives the first alone.
#pragma once

#include <memory>
#include <string_view>

#include "engine/media/codecs/video.hpp"

namespace panelscope {

/// Null for a file with one page. Thumbnails and masks are not pages. `bytes` must outlive the reader.
std::unique_ptr<VideoReader> read_tiff_pages(std::string_view bytes);

}  // namespace panelscope
