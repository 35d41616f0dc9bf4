// A BMP, PNM, TGA or TIFF picture, an animation, Y4M video, the header of other video, or the name of raw
// RGB.
#include <sys/mman.h>
#include <zlib.h>

#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/ffmpeg_hints.hpp"
#include "engine/media/codecs/frames.hpp"
#include "engine/media/codecs/png_chunks.hpp"
#include "engine/media/codecs/raw_rgb.hpp"
#include "engine/media/codecs/webp.hpp"
#include "engine/media/codecs/y4m.hpp"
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

/// Otherwise hardly any change would get past them.
std::string with_right_checksums(std::string_view png) {
  std::string mended(png);
  for (decoders::PngChunks chunks(png); const auto chunk = chunks.next();) {
    const std::size_t summed = chunk->bytes.size() - 4;
    const uLong sum = crc32_z(0, reinterpret_cast<const Bytef*>(chunk->bytes.data()), summed);
    for (int i = 0; i < 4; ++i)
      mended[chunk->bytes.data() - png.data() + summed + i] = static_cast<char>(sum >> (24 - 8 * i));
  }
  return mended;
}

void read_any_picture(std::string_view bytes) {
  if (const std::unique_ptr<VideoReader> animation = read_animation(bytes)) {
    drain_video(*animation);
  } else if (decoders::kind_of(bytes)) {
    require(!decoders::in_whole_steps(decoders::any(bytes)).rgb.empty(), "a picture has pixels");
  } else {
    const int orientation =
        starts_like_webp(bytes) ? webp_orientation(bytes) : ffmpeg_hints(bytes).orientation.value_or(1);
    require(orientation >= 1 && orientation <= 8, "there are eight orientations");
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
  } else if (kind == PictureKind::png) {
    read_any_picture(with_right_checksums(bytes));
  } else if (kind != PictureKind::jpeg && kind != PictureKind::pfm) {
    read_any_picture(bytes);
  }
}

}  // namespace panelscope::fuzz
