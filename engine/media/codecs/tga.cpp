// Truevision TGA, through stb_image, which does not notice a cut-off file or columns from the right.
#include <stb_image.h>

#include <algorithm>
#include <memory>

#include "engine/media/codecs/byte_cursor.hpp"
#include "engine/media/codecs/decoders.hpp"

namespace panelscope::decoders {
namespace {

constexpr std::size_t tga_header_bytes = 18;

struct TgaHeader {
  explicit TgaHeader(ByteCursor& in)
      : id_bytes(in.number(1)),
        has_palette(in.number(1)),
        type(in.number(1)),
        first_color(in.number(2)),
        colors(in.number(2)),
        color_bits(in.number(1)),
        origin(in.number(4)),
        width(in.number(2)),
        height(in.number(2)),
        bits(in.number(1)),
        flags(in.number(1)) {}

  [[nodiscard]] bool has_runs() const { return (type & 8) != 0; }
  [[nodiscard]] bool from_right() const { return (flags & 16) != 0; }

  std::size_t id_bytes, has_palette, type, first_color, colors, color_bits, origin, width, height, bits,
      flags;
};

void skip_tga_pixels(const TgaHeader& header, ByteCursor& in) {
  const std::size_t pixel_bytes = (header.bits + 7) / 8;
  const std::size_t pixels = header.width * header.height;
  if (!header.has_runs()) in.take(pixels * pixel_bytes);
  for (std::size_t done = 0; header.has_runs() && done < pixels;) {
    const std::size_t packet = in.number(1);
    const std::size_t count = std::min(packet % 128 + 1, pixels - done);
    in.take(packet >= 128 ? pixel_bytes : count * pixel_bytes);
    done += count;
  }
}

}  // namespace

bool starts_like_tga(std::string_view bytes) {
  if (bytes.size() < tga_header_bytes) return false;
  ByteCursor in(bytes, "TGA");
  const TgaHeader header(in);
  const auto is_depth = [](std::size_t bits) {
    return bits == 15 || (bits % 8 == 0 && bits >= 8 && bits <= 32);
  };
  const std::size_t kind = header.type & ~std::size_t{8};
  if (!is_depth(header.bits) || header.width == 0 || header.height == 0) return false;
  if (kind == 1) return header.has_palette == 1 && header.colors > 0 && is_depth(header.color_bits);
  return header.has_palette == 0 && (kind == 2 || kind == 3);
}

Picture tga(std::string_view bytes) {
  ByteCursor in(bytes, "TGA");
  const TgaHeader header(in);
  check_size(static_cast<std::int64_t>(header.width), static_cast<std::int64_t>(header.height));
  if (header.has_palette != 0 && header.first_color != 0)
    throw Error("a TGA whose palette does not start at colour 0 is not read");
  in.take(header.id_bytes + header.has_palette * header.colors * ((header.color_bits + 7) / 8));
  skip_tga_pixels(header, in);

  int width = 0;
  int height = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> decoded(
      stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(bytes.data()), static_cast<int>(bytes.size()),
                            &width, &height, nullptr, 4),
      stbi_image_free);
  if (!decoded) throw Error("broken TGA: {}", stbi_failure_reason());
  const std::span rgba(decoded.get(), std::size_t{4} * width * height);
  // Some programs leave the fourth byte at zero.
  bool has_alpha = false;
  for (std::size_t i = 3; i < rgba.size() && !has_alpha; i += 4) has_alpha = rgba[i] != 0;

  Picture picture(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const auto pixel =
          rgba.subspan(4 * (std::size_t{1} * y * width + (header.from_right() ? width - 1 - x : x)));
      for (int i = 0; i < 3; ++i)
        picture.at(x, y, i) = has_alpha ? (pixel[i] * pixel[3] + 127) / 255 : pixel[i];
    }
  }
  return picture;
}

}  // namespace panelscope::decoders
