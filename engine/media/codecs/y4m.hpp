// YUV4MPEG2 video, in and out. The format names no colour matrix; we take BT.601, as ffmpeg does.
#pragma once

#include "engine/media/codecs/byte_stream.hpp"
#include "engine/media/codecs/video.hpp"

namespace panelscope {

inline constexpr std::string_view y4m_signature = "YUV4MPEG2 ";

/// What the planes hold. Our own ffmpeg passes green, blue, red and alpha off as `C444alpha`, so that it
/// converts nothing twice.
enum class Y4mPlanes : std::uint8_t { ycbcr, gbra, gbra_premultiplied };

/// Reads the header. A cut-off file is refused at once, and a pipe when it gets there.
std::unique_ptr<VideoReader> read_y4m(ByteStream stream);
std::unique_ptr<VideoReader> read_y4m_planes(ByteStream stream, Y4mPlanes planes);

/// Reads to the end or to the next header, and hands on each picture as soon as its bytes are there.
void read_y4m_lazily(ByteStream& stream, const std::function<void(LazyFrame)>& take);

/// Starts a 4:4:4 stream in the limited range. `depth` is 8, or 16, which keeps 8-bit RGB exactly.
std::string encode_y4m_header(const PictureFormat& format, int depth);
std::string encode_y4m_frame(const Picture& picture, int depth);

}  // namespace panelscope
