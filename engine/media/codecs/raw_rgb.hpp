// Video with no header: three bytes a pixel, by rows from the top. Users name it `rgb:[WxH[@RATE]:]FILE`.
#pragma once

#include "engine/media/codecs/byte_stream.hpp"
#include "engine/media/codecs/video.hpp"

namespace panelscope {

inline constexpr std::string_view raw_rgb_prefix = "rgb:";

struct RawRgb {
  /// `input` starts with `raw_rgb_prefix`. With no size of its own it has the format's.
  static RawRgb parse(const std::string& input, const PictureFormat& format);
  /// The length of `rgb:` and the size, if `input` has one.
  static std::size_t head_length(std::string_view input);

  std::string file;
  int width = 0;
  int height = 0;
  std::optional<double> duration_s;
};

/// Reads to the end, and hands on each picture as soon as its bytes are there.
void read_raw_rgb_lazily(ByteStream& stream, const RawRgb& shape, const std::function<void(LazyFrame)>& take);

/// A cut-off file is refused at once, and a pipe when it gets there.
std::unique_ptr<VideoReader> read_raw_rgb(ByteStream stream, const RawRgb& shape);

}  // namespace panelscope
