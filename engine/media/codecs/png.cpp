// Reads PNG through libspng.
#include <spng.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <limits>
#include <memory>

#include "engine/base/error.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/orientation.hpp"
#include "engine/media/codecs/png_chunks.hpp"

namespace panelscope {
namespace {

using PngContext = std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)>;

void check_png_read(int status) {
  if (status == SPNG_IO_EOF) throw Error("the PNG is cut off");
  if (status != 0) throw Error("broken PNG: {}", spng_strerror(status));
}

PngContext open_png(std::string_view bytes) {
  constexpr std::size_t max_metadata_bytes = std::size_t{128} << 20;
  PngContext context(spng_ctx_new(0), spng_ctx_free);
  if (!context) throw std::bad_alloc();
  check_png_read(spng_set_chunk_limits(context.get(), max_metadata_bytes, max_metadata_bytes));
  check_png_read(spng_set_png_buffer(context.get(), bytes.data(), bytes.size()));
  return context;
}

/// Has the kernel map all pages of the picture at once, which takes half the time of a page fault for each.
Picture paged_in_picture(int width, int height) {
  Picture picture;
  picture.width = width;
  picture.height = height;
  const std::size_t bytes = std::size_t{3} * width * height;
  picture.rgb.reserve(bytes);
#ifdef MADV_POPULATE_WRITE
  void* start = picture.rgb.data();
  std::size_t length = bytes;
  if (std::align(sysconf(_SC_PAGESIZE), 1, start, length) != nullptr)
    madvise(start, length, MADV_POPULATE_WRITE);
#endif
  picture.rgb.resize(bytes);
  return picture;
}

/// Multiplies the encoded values by alpha, as browsers and image editors do.
template <class Sample>
FloatImage decode_over_black(spng_ctx* context, int width, int height, spng_format format) {
  std::vector<Sample> rgba(std::size_t{4} * width * height);
  check_png_read(
      spng_decode_image(context, rgba.data(), rgba.size() * sizeof(Sample), format, SPNG_DECODE_TRNS));
  constexpr double full = std::numeric_limits<Sample>::max();
  FloatImage image(width, height);
  for (std::size_t pixel = 0; pixel < rgba.size() / 4; ++pixel) {
    const double scale = rgba[4 * pixel + 3] * (255 / (full * full));
    for (int channel = 0; channel < 3; ++channel)
      image.rgb[3 * pixel + channel] = static_cast<float>(rgba[4 * pixel + channel] * scale);
  }
  return image;
}

PngText text_so_far(spng_ctx* context) {
  std::uint32_t count = 0;
  const int status = spng_get_text(context, nullptr, &count);
  if (status == SPNG_ECHUNKAVAIL) return {};
  check_png_read(status);
  std::vector<spng_text> chunks(count);
  check_png_read(spng_get_text(context, chunks.data(), &count));
  PngText text;
  for (const spng_text& chunk : chunks) text.emplace_back(chunk.keyword, chunk.text ? chunk.text : "");
  return text;
}

spng_ihdr checked_png_header(spng_ctx* context, std::size_t file_bytes) {
  spng_ihdr header{};
  check_png_read(spng_get_ihdr(context, &header));
  decoders::check_size(header.width, header.height);
  // Deflate packs 1032 bytes into one at best, so a shorter file is refused before its pixels get memory.
  if (std::size_t{header.bit_depth} * header.width * header.height / 8 > 1032 * file_bytes)
    check_png_read(SPNG_IO_EOF);
  return header;
}

decoders::Decoded png_as_stored(std::string_view bytes) {
  const PngContext context = open_png(bytes);
  const spng_ihdr header = checked_png_header(context.get(), bytes.size());
  const int width = static_cast<int>(header.width);
  const int height = static_cast<int>(header.height);
  if (header.bit_depth == 16)
    return decode_over_black<std::uint16_t>(context.get(), width, height, SPNG_FMT_RGBA16);
  spng_trns transparent{};
  const int transparency = spng_get_trns(context.get(), &transparent);
  if (transparency != SPNG_ECHUNKAVAIL) check_png_read(transparency);
  if (transparency == 0 || header.color_type == SPNG_COLOR_TYPE_GRAYSCALE_ALPHA ||
      header.color_type == SPNG_COLOR_TYPE_TRUECOLOR_ALPHA)
    return decode_over_black<std::uint8_t>(context.get(), width, height, SPNG_FMT_RGBA8);

  Picture picture = paged_in_picture(width, height);
  check_png_read(spng_decode_image(context.get(), picture.rgb.data(), picture.rgb.size(), SPNG_FMT_RGB8, 0));
  return picture;
}

}  // namespace

decoders::Decoded decoders::png(std::string_view bytes) {
  const int orientation = png_orientation(bytes);
  return std::visit([=](auto stored) { return Decoded(upright(std::move(stored), orientation)); },
                    png_as_stored(bytes));
}

std::vector<std::uint16_t> decoders::png_rgba(std::string_view bytes) {
  const PngContext context = open_png(bytes);
  const spng_ihdr header = checked_png_header(context.get(), bytes.size());
  std::vector<std::uint16_t> rgba(std::size_t{4} * header.width * header.height);
  check_png_read(
      spng_decode_image(context.get(), rgba.data(), 2 * rgba.size(), SPNG_FMT_RGBA16, SPNG_DECODE_TRNS));
  return rgba;
}

int decoders::png_orientation(std::string_view bytes) {
  for (PngChunks chunks(bytes); const std::optional<PngChunk> chunk = chunks.next();) {
    if (chunk->type() == "eXIf") return exif_orientation(chunk->data());
  }
  return 1;
}

PngText decoders::leading_png_text(std::string_view bytes) { return text_so_far(open_png(bytes).get()); }

}  // namespace panelscope
