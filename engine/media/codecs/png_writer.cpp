// Writes PNG. libdeflate compresses several times as fast as the zlib under libspng, and the chunks around it
// are few.

#include <libdeflate.h>
#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <numeric>

#include "engine/base/color.hpp"
#include "engine/base/error.hpp"
#include "engine/media/codecs/image_file.hpp"

namespace panelscope {
namespace {

/// RGB by rows, with the high byte of a sample first.
struct PngRows {
  int width;
  int height;
  char bit_depth;
  std::span<const std::uint8_t> bytes;
};

std::string png_number(std::uint32_t value) {
  return {static_cast<char>(value >> 24), static_cast<char>(value >> 16), static_cast<char>(value >> 8),
          static_cast<char>(value)};
}

void add_chunk(std::string& file, std::string_view type, std::string_view data) {
  file += png_number(data.size());
  const std::size_t start = file.size();
  file.append(type).append(data);
  file += png_number(libdeflate_crc32(0, &file[start], file.size() - start));
}

/// A tEXt chunk where that can hold the text; otherwise iTXt, which is UTF-8.
void add_text(std::string& file, const std::string& keyword, const std::string& text) {
  if (keyword.empty() || keyword.size() > 79)
    throw Error("cannot encode a PNG: the keyword '{}' must have 1 to 79 characters", keyword);
  if (text.empty()) return;
  const bool plain = std::ranges::all_of(text, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); });
  // The zeros of iTXt end the keyword, say twice that it is not compressed, and end an empty language and
  // translation.
  add_chunk(file, plain ? "tEXt" : "iTXt", keyword + std::string(plain ? 1 : 5, '\0') + text);
}

/// With no unit, pHYs gives only the shape: how many pixels fit across and down the same length.
std::string pixel_shape(double pixel_aspect) {
  constexpr long across = 3000;
  const long down = std::max(1L, std::lround(across * pixel_aspect));
  const long common = std::gcd(across, down);
  return png_number(across / common) + png_number(down / common) + '\0';
}

/// Each row is stored as its difference from the one above. Trying every filter on every row would take
/// longer than the compression itself.
std::string compressed_rows(const PngRows& raster) {
  constexpr std::uint8_t up_filter = 2;
  const std::size_t row_bytes = raster.bytes.size() / raster.height;
  const std::size_t size = raster.bytes.size() + raster.height;
  const auto rows = std::make_unique_for_overwrite<std::uint8_t[]>(size);
  const std::vector<std::uint8_t> blank(row_bytes);
  const std::uint8_t* above = blank.data();
  for (int y = 0; y < raster.height; ++y) {
    const std::uint8_t* row = &raster.bytes[y * row_bytes];
    std::uint8_t* filtered = &rows[y * (row_bytes + 1)];
    *filtered = up_filter;
    std::transform(row, row + row_bytes, above, filtered + 1, std::minus<std::uint8_t>());
    above = row;
  }
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  const std::size_t most = libdeflate_zlib_compress_bound(compressor.get(), size);
  const auto packed = std::make_unique_for_overwrite<char[]>(most);
  return {packed.get(), libdeflate_zlib_compress(compressor.get(), rows.get(), size, packed.get(), most)};
}

std::string png_file(const PngRows& raster, const PngText& text, double pixel_aspect) {
  constexpr char true_color = 2;
  constexpr char perceptual_intent = 0;
  constexpr std::size_t longest_chunk = std::size_t{1} << 20;
  if (raster.width < 1 || raster.height < 1)
    throw Error("cannot encode a PNG of {}x{} pixels", raster.width, raster.height);
  std::string file = "\x89PNG\r\n\x1A\n";
  add_chunk(file, "IHDR",
            png_number(raster.width) + png_number(raster.height) +
                std::string{raster.bit_depth, true_color, 0, 0, 0});
  add_chunk(file, "sRGB", {&perceptual_intent, 1});
  add_chunk(file, "pHYs", pixel_shape(pixel_aspect));
  for (const auto& [keyword, value] : text) add_text(file, keyword, value);
  const std::string pixels = compressed_rows(raster);
  for (std::size_t at = 0; at < pixels.size(); at += longest_chunk)
    add_chunk(file, "IDAT", std::string_view(pixels).substr(at, longest_chunk));
  add_chunk(file, "IEND", {});
  return file;
}

}  // namespace

std::string encode_png(const Picture& picture, const PngText& text, double pixel_aspect) {
  return png_file({picture.width, picture.height, 8, picture.rgb}, text, pixel_aspect);
}

std::string encode_png16(const FloatImage& linear, const PngText& text, double pixel_aspect) {
  std::vector<std::uint8_t> bytes(2 * linear.rgb.size());
  for (std::size_t i = 0; const float light : linear.rgb) {
    const long sample = light > 0 ? std::lrint(65535 * srgb_from_linear(light)) : 0;
    bytes[i++] = static_cast<std::uint8_t>(sample >> 8);
    bytes[i++] = static_cast<std::uint8_t>(sample);
  }
  return png_file({linear.width, linear.height, 16, bytes}, text, pixel_aspect);
}

}  // namespace panelscope
