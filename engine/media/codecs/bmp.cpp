// Windows and OS/2 bitmaps. stb_image is no help here: it refuses run lengths, which ImageMagick writes
// for any picture with a palette, and makes up the pixels that a cut-off file lacks.
#include <algorithm>
#include <array>
#include <bit>

#include "engine/media/codecs/byte_cursor.hpp"
#include "engine/media/codecs/decoders.hpp"

namespace panelscope::decoders {
namespace {

enum class BmpPacking : std::uint32_t { plain = 0, runs8 = 1, runs4 = 2, masks = 3, alpha_masks = 6 };

struct BmpHeader {
  std::size_t pixels_at = 0;
  int width = 0;
  int height = 0;
  bool from_top = false;
  unsigned bits = 0;
  BmpPacking packing = BmpPacking::plain;
  /// Red, green, blue and alpha.
  std::array<std::uint32_t, 4> masks{};
  std::array<std::array<std::uint8_t, 3>, 256> palette{};

  [[nodiscard]] bool has_masks() const {
    return packing == BmpPacking::masks || packing == BmpPacking::alpha_masks;
  }
  [[nodiscard]] bool has_runs() const { return packing == BmpPacking::runs8 || packing == BmpPacking::runs4; }
  [[nodiscard]] int shown_row(int stored) const { return from_top ? stored : height - 1 - stored; }
};

void check_bmp_depth(const BmpHeader& header) {
  const unsigned bits = header.bits;
  bool known =
      header.packing == BmpPacking::plain && (bits == 24 || (std::has_single_bit(bits) && bits <= 32));
  if (header.has_masks()) known = bits == 16 || bits == 32;
  if (header.has_runs()) known = bits == (header.packing == BmpPacking::runs8 ? 8 : 4);
  if (!known) {
    throw Error("a BMP with {} bits a pixel and compression {} is not read", bits,
                static_cast<std::uint32_t>(header.packing));
  }
}

BmpHeader read_bmp_header(std::string_view bytes) {
  constexpr std::size_t file_header_bytes = 14;
  ByteCursor in(bytes, "BMP");
  BmpHeader header;
  in.take(10);
  header.pixels_at = in.number(4);
  const std::size_t size = in.number(4);
  const bool os2 = size == 12;
  if (!os2 && (size < 40 || size > 124)) throw Error("broken BMP: a header of {} bytes", size);
  const std::int64_t width = static_cast<std::int32_t>(in.number(os2 ? 2 : 4));
  const std::int64_t height = static_cast<std::int32_t>(in.number(os2 ? 2 : 4));
  check_size(width, std::abs(height));
  header.width = static_cast<int>(width);
  header.height = static_cast<int>(std::abs(height));
  header.from_top = height < 0;
  in.take(2);
  header.bits = in.number(2);
  if (!os2) header.packing = static_cast<BmpPacking>(in.number(4));
  check_bmp_depth(header);

  header.masks = header.bits == 16 ? std::array<std::uint32_t, 4>{0x7c00, 0x3e0, 0x1f, 0}
                                   : std::array<std::uint32_t, 4>{0xff0000, 0xff00, 0xff, 0};
  if (header.has_masks()) {
    in.take(20);
    const int count = size >= 56 || header.packing == BmpPacking::alpha_masks ? 4 : 3;
    for (int i = 0; i < count; ++i) header.masks[i] = in.number(4);
  }

  const std::size_t palette_at = file_header_bytes + size;
  if (header.pixels_at < palette_at) throw Error("broken BMP: its pixels start inside its header");
  ByteCursor palette(bytes, "BMP");
  palette.take(palette_at);
  const std::size_t entry_bytes = os2 ? 3 : 4;
  const std::size_t colors = std::min(header.palette.size(), (header.pixels_at - palette_at) / entry_bytes);
  for (std::size_t i = 0; i < colors; ++i)
    std::ranges::reverse_copy(palette.take(entry_bytes).substr(0, 3), header.palette[i].begin());
  return header;
}

/// From 0 to 1.
float masked_share(std::uint32_t pixel, std::uint32_t mask) {
  return mask == 0 ? 0 : static_cast<float>(pixel & mask) / static_cast<float>(mask);
}

Picture read_bmp_rows(const BmpHeader& header, ByteCursor in) {
  const std::size_t stride = (std::size_t{header.bits} * header.width + 31) / 32 * 4;
  const std::string_view pixels = in.take(stride * header.height);
  // Some programs name an alpha channel and leave it at zero.
  bool has_alpha = false;
  for (std::size_t i = 0; header.masks[3] != 0 && !has_alpha && i < pixels.size(); ++i)
    has_alpha = (static_cast<std::uint8_t>(pixels[i]) & header.masks[3] >> 8 * (i % (header.bits / 8))) != 0;

  Picture picture(header.width, header.height);
  for (int y = 0; y < header.height; ++y) {
    const std::string_view row = pixels.substr(y * stride, stride);
    ByteCursor fields(row, "BMP");
    for (int x = 0; x < header.width; ++x) {
      std::uint8_t* rgb = &picture.at(x, header.shown_row(y), 0);
      if (header.bits <= 8) {
        std::ranges::copy(header.palette[packed_sample(row, x, header.bits)], rgb);
        continue;
      }
      const std::uint32_t pixel = fields.number(header.bits / 8);
      const float white = has_alpha ? 255 * masked_share(pixel, header.masks[3]) : 255;
      for (int i = 0; i < 3; ++i) rgb[i] = nearest_step(white * masked_share(pixel, header.masks[i]));
    }
  }
  return picture;
}

/// Calls `put(x, y, index)` for each pixel inside the picture.
template <class Put>
void follow_bmp_runs(const BmpHeader& header, ByteCursor in, const Put& put) {
  enum Escape : std::uint8_t { end_of_row, end_of_picture, jump };
  std::int64_t x = 0;
  int y = 0;
  const auto put_all = [&](std::string_view packed, std::size_t count, std::size_t period) {
    for (std::size_t i = 0; i < count && x < header.width; ++i)
      put(static_cast<int>(x++), y, packed_sample(packed, i % period, header.bits));
  };
  while (y < header.height) {
    if (const std::size_t repeats = in.number(1); repeats > 0) {
      put_all(in.take(1), repeats, 8 / header.bits);
    } else if (const std::size_t code = in.number(1); code == end_of_row) {
      x = 0;
      ++y;
    } else if (code == end_of_picture) {
      return;
    } else if (code == jump) {
      x += in.number(1);
      y += static_cast<int>(in.number(1));
    } else {
      put_all(in.take((code * header.bits + 15) / 16 * 2), code, code);
    }
  }
}

}  // namespace

Picture bmp(std::string_view bytes) {
  const BmpHeader header = read_bmp_header(bytes);
  ByteCursor in(bytes, "BMP");
  in.take(header.pixels_at);
  if (!header.has_runs()) return read_bmp_rows(header, in);

  // A dry run refuses a cut-off file before its pixels get memory.
  follow_bmp_runs(header, in, [](int, int, unsigned) {});
  Picture picture(header.width, header.height);
  follow_bmp_runs(header, in, [&](int x, int y, unsigned index) {
    std::ranges::copy(header.palette[index], &picture.at(x, header.shown_row(y), 0));
  });
  return picture;
}

}  // namespace panelscope::decoders
