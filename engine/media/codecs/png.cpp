// PNG in and out, through libspng.
#include <spng.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numeric>

#include "engine/base/color.hpp"
#include "engine/base/error.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/orientation.hpp"
#include "engine/media/codecs/png_chunks.hpp"

namespace panelscope {
namespace {

using PngContext = std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)>;

PngContext png_context(int flags) {
  PngContext context(spng_ctx_new(flags), spng_ctx_free);
  if (!context) throw std::bad_alloc();
  return context;
}

void check_png_read(int status) {
  if (status == SPNG_IO_EOF) throw Error("the PNG is cut off");
  if (status != 0) throw Error("broken PNG: {}", spng_strerror(status));
}

void check_png_write(int status) {
  if (status != 0) throw Error("cannot encode a PNG: {}", spng_strerror(status));
}

PngContext open_png(std::string_view bytes) {
  constexpr std::size_t max_metadata_bytes = std::size_t{128} << 20;
  PngContext context = png_context(0);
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

/// A tEXt chunk where that can hold the text; otherwise iTXt, which is UTF-8.
spng_text text_chunk(const std::string& keyword, const std::string& text) {
  spng_text chunk{};
  if (keyword.empty() || keyword.size() >= sizeof chunk.keyword)
    throw Error("cannot encode a PNG: the keyword '{}' must have 1 to 79 characters", keyword);
  keyword.copy(chunk.keyword, keyword.size());
  const bool plain = std::ranges::all_of(text, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); });
  chunk.type = plain ? SPNG_TEXT : SPNG_ITXT;
  // libspng's encoder only reads through these pointers.
  chunk.text = const_cast<char*>(text.c_str());
  chunk.length = text.size();
  chunk.language_tag = chunk.translated_keyword = const_cast<char*>("");
  return chunk;
}

int append_png_bytes(spng_ctx* /*context*/, void* file, void* bytes, std::size_t count) noexcept {
  try {
    static_cast<std::string*>(file)->append(static_cast<const char*>(bytes), count);
    return 0;
  } catch (const std::bad_alloc&) {
    return SPNG_IO_ERROR;
  }
}

/// With no unit, pHYs gives only the shape: how many pixels fit across and down the same length.
spng_phys pixel_shape(double pixel_aspect) {
  constexpr long across = 3000;
  const long down = std::max(1L, std::lround(across * pixel_aspect));
  const long common = std::gcd(across, down);
  return {static_cast<std::uint32_t>(across / common), static_cast<std::uint32_t>(down / common), 0};
}

template <class Sample>
std::string encode_samples(const Image<Sample>& image, const PngText& text, double pixel_aspect) {
  std::string file;
  std::vector<spng_text> chunks;
  for (const auto& [keyword, value] : text) {
    if (!value.empty()) chunks.push_back(text_chunk(keyword, value));
  }
  spng_ihdr header{};
  header.width = image.width;
  header.height = image.height;
  header.bit_depth = 8 * sizeof(Sample);
  header.color_type = SPNG_COLOR_TYPE_TRUECOLOR;

  const PngContext context = png_context(SPNG_CTX_ENCODER);
  check_png_write(spng_set_png_stream(context.get(), append_png_bytes, &file));
  check_png_write(spng_set_ihdr(context.get(), &header));
  constexpr std::uint8_t perceptual_intent = 0;
  check_png_write(spng_set_srgb(context.get(), perceptual_intent));
  spng_phys shape = pixel_shape(pixel_aspect);
  check_png_write(spng_set_phys(context.get(), &shape));
  // Trying every filter on every row takes longer than the compression itself.
  check_png_write(spng_set_option(context.get(), SPNG_FILTER_CHOICE, SPNG_FILTER_CHOICE_UP));
  check_png_write(spng_set_option(context.get(), SPNG_IMG_COMPRESSION_LEVEL, 1));
  if (!chunks.empty()) check_png_write(spng_set_text(context.get(), chunks.data(), chunks.size()));
  check_png_write(spng_encode_image(context.get(), image.rgb.data(), image.rgb.size() * sizeof(Sample),
                                    SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE));
  return file;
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

std::string encode_png(const Picture& picture, const PngText& text, double pixel_aspect) {
  return encode_samples(picture, text, pixel_aspect);
}

std::string encode_png16(const FloatImage& linear, const PngText& text, double pixel_aspect) {
  Image<std::uint16_t> encoded(linear.width, linear.height);
  std::ranges::transform(linear.rgb, encoded.rgb.begin(), [](float light) {
    return static_cast<std::uint16_t>(light > 0 ? std::lrint(65535 * srgb_from_linear(light)) : 0);
  });
  return encode_samples(encoded, text, pixel_aspect);
}

}  // namespace panelscope
