// A BMP, PNM, TGA or GIF picture, Y4M video, or the name of raw RGB.
#include <sys/mman.h>

#include "engine/media/decoders.hpp"
#include "engine/media/gif.hpp"
#include "engine/media/raw_rgb.hpp"
#include "engine/media/y4m.hpp"
#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {
namespace {

ByteStream stream_of(std::string_view bytes) {
  File file(fdopen(memfd_create("input", 0), "w+b"));
  require(file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size(),
          "memory takes the input");
  std::rewind(file.get());
  return ByteStream(std::move(file));
}

void drain_video(VideoReader& reader) {
  for (std::int64_t pixels = 0; pixels < max_video_pixels;) {
    const std::optional<VideoFrame> frame = reader.next();
    if (!frame) return;
    require(!frame->picture.rgb.empty(), "a picture has pixels");
    require(frame->duration_s.value_or(1) > 0 && frame->pixel_aspect > 0,
            "a picture has a length and a shape");
    pixels += std::ssize(frame->picture.rgb) / 3;
  }
}

}  // namespace

void media(std::string_view bytes) {
  using decoders::PictureKind;
  const std::optional<PictureKind> kind = decoders::kind_of(bytes);
  if (bytes.starts_with(y4m_signature)) {
    drain_video(*read_y4m(stream_of(bytes)));
  } else if (bytes.starts_with(raw_rgb_prefix)) {
    drain_video(*read_raw_rgb(stream_of(bytes), RawRgb::parse(std::string(bytes), {2, 2})));
  } else if (kind == PictureKind::gif) {
    drain_video(*read_gif(bytes));
  } else if (kind == PictureKind::bmp || kind == PictureKind::pnm || kind == PictureKind::tga) {
    require(!decoders::in_whole_steps(decoders::any(bytes)).rgb.empty(), "a picture has pixels");
  }
}

}  // namespace panelscope::fuzz
