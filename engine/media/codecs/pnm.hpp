// Several Netpbm pictures in one file, one after another. decoders.hpp gives the first alone.
#pragma once

#include <memory>
#include <string_view>

#include "engine/media/codecs/video.hpp"

namespace panelscope {

/// Null for a file with one picture. `bytes` must outlive the reader.
std::unique_ptr<VideoReader> read_pnm_pages(std::string_view bytes);

}  // namespace panelscope
