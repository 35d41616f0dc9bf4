// Each picture of an animation is a patch: an fcTL chunk says where and for how long, and IDAT or fdAT chunks
// hold its pixels. libspng knows nothing of this, so it gets each patch as a PNG of its own.
#include "engine/media/codecs/apng.hpp"

#include <zlib.h>

#include <algorithm>

#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/orientation.hpp"
#include "engine/media/codecs/png_chunks.hpp"

namespace panelscope {
namespace {

using decoders::ByteCursor;
using decoders::PngChunk;
using decoders::PngChunks;

std::string big_endian_bytes(std::size_t number) {
  return {static_cast<char>(number >> 24), static_cast<char>(number >> 16), static_cast<char>(number >> 8),
          static_cast<char>(number)};
}

std::string png_checksum(std::string_view bytes) {
  return big_endian_bytes(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

void append_png_chunk(std::string& file, std::string_view type, std::string_view data) {
  file += big_endian_bytes(data.size());
  const std::size_t start = file.size();
  file.append(type).append(data);
  file += png_checksum(std::string_view(file).substr(start));
}

/// An fcTL chunk.
struct ApngPatch {
  enum Disposal : std::uint8_t { keep, clear, restore };

  explicit ApngPatch(ByteCursor in)
      : sequence(in.big_endian(4)),
        width(in.big_endian(4)),
        height(in.big_endian(4)),
        left(in.big_endian(4)),
        top(in.big_endian(4)),
        delay_over(in.big_endian(2)),
        delay_under(in.big_endian(2)),
        disposal(in.big_endian(1)),
        blends(in.big_endian(1)) {}

  [[nodiscard]] double delay_s() const { return 1.0 * delay_over / (delay_under == 0 ? 100 : delay_under); }

  std::int64_t sequence, width, height, left, top, delay_over, delay_under, disposal, blends;
};

class ApngReader final : public VideoReader {
 public:
  explicit ApngReader(std::string_view bytes)
      : chunks_(bytes), orientation_(decoders::png_orientation(bytes)) {
    const std::optional<PngChunk> header = PngChunks(bytes).next();
    if (!header || header->type() != "IHDR") throw Error("broken PNG: it does not start with IHDR");
    ByteCursor in(header->data(), "PNG");
    const std::int64_t width = in.big_endian(4);
    const std::int64_t height = in.big_endian(4);
    format_ = in.take(5);
    check_video_size(width, height);
    check_chunks(width, height);
    canvas_ = FloatImage(static_cast<int>(width), static_cast<int>(height));
    // Pixels before the first fcTL are for programs that show no animation.
    read_pixels();
  }

  std::optional<VideoFrame> next() override {
    if (!patch_) return std::nullopt;
    const ApngPatch patch = *patch_;
    FloatImage shown = canvas_;
    draw(patch, decoders::png_rgba(as_png(patch, read_pixels())), shown);
    if (patch.disposal != ApngPatch::restore) canvas_ = shown;
    for (int y = 0; patch.disposal == ApngPatch::clear && y < patch.height; ++y)
      std::fill_n(&canvas_.at(patch.left, patch.top + y, 0), 3 * patch.width, 0.0F);
    return VideoFrame{decoders::upright(decoders::in_whole_steps(std::move(shown)), orientation_),
                      decoders::shown_for_s(patch.delay_s())};
  }

 private:
  /// Goes through the whole file, and keeps the chunks that every patch needs.
  void check_chunks(std::int64_t width, std::int64_t height) {
    std::int64_t promised = 0;
    std::int64_t patches = 0;
    std::int64_t sequence = 0;
    bool ended = false;
    for (PngChunks all = chunks_; const std::optional<PngChunk> chunk = all.next();) {
      const std::string_view type = chunk->type();
      ended = type == "IEND";
      const bool numbered = type == "fcTL" || type == "fdAT";
      const bool colors = type == "PLTE" || type == "tRNS";
      if (!numbered && !colors && type != "IHDR" && type != "acTL" && type != "IDAT") continue;
      if (!chunk->bytes.ends_with(png_checksum(chunk->bytes.substr(0, chunk->bytes.size() - 4))))
        throw Error("broken PNG: the checksum of a {} chunk is wrong", type);
      ByteCursor in(chunk->data(), "PNG");
      if (colors) append_png_chunk(colors_, type, chunk->data());
      if (type == "acTL") promised = in.big_endian(4);
      if (numbered && in.big_endian(4) != sequence++)
        throw Error("broken PNG: chunk {} of its animation is missing", sequence - 1);
      if (type != "fcTL") continue;
      const ApngPatch patch(ByteCursor(chunk->data(), "PNG"));
      if (patch.width == 0 || patch.height == 0 || patch.left + patch.width > width ||
          patch.top + patch.height > height) {
        throw Error("broken PNG: picture {} does not lie within its {}x{} pixels", patches, width, height);
      }
      ++patches;
    }
    if (!ended) throw Error("the PNG is cut off");
    if (patches != promised) throw Error("broken PNG: it has {} of its {} pictures", patches, promised);
  }

  /// The compressed pixels up to the next fcTL, which becomes `patch_`.
  std::string read_pixels() {
    std::string pixels;
    patch_.reset();
    while (const std::optional<PngChunk> chunk = chunks_.next()) {
      if (chunk->type() == "IDAT") pixels += chunk->data();
      if (chunk->type() == "fdAT") pixels += chunk->data().substr(4);
      if (chunk->type() != "fcTL") continue;
      patch_.emplace(ByteCursor(chunk->data(), "PNG"));
      break;
    }
    return pixels;
  }

  [[nodiscard]] std::string as_png(const ApngPatch& patch, std::string_view pixels) const {
    std::string file(decoders::png_signature);
    append_png_chunk(file, "IHDR", big_endian_bytes(patch.width) + big_endian_bytes(patch.height) + format_);
    file += colors_;
    append_png_chunk(file, "IDAT", pixels);
    append_png_chunk(file, "IEND", {});
    return file;
  }

  static void draw(const ApngPatch& patch, std::span<const std::uint16_t> rgba, FloatImage& image) {
    for (int y = 0; y < patch.height; ++y) {
      float* rgb = &image.at(patch.left, patch.top + y, 0);
      for (int x = 0; x < patch.width; ++x, rgb += 3, rgba = rgba.subspan(4)) {
        const float alpha = rgba[3] / 65535.0F;
        const float behind = patch.blends != 0 ? 1 - alpha : 0;
        for (int i = 0; i < 3; ++i) rgb[i] = alpha * rgba[i] / 257 + behind * rgb[i];
      }
    }
  }

  PngChunks chunks_;
  int orientation_;
  /// The fields of IHDR that follow the size.
  std::string format_;
  std::string colors_;
  std::optional<ApngPatch> patch_;
  /// What the next patch is drawn on. It lies over black already, so it needs no alpha.
  FloatImage canvas_;
};

}  // namespace

std::unique_ptr<VideoReader> read_apng(std::string_view bytes) {
  std::uint32_t pictures = 0;
  bool plain_picture_is_first = false;
  PngChunks chunks(bytes);
  for (auto chunk = chunks.next(); chunk && chunk->type() != "IDAT"; chunk = chunks.next()) {
    if (chunk->type() == "acTL") pictures = ByteCursor(chunk->data(), "PNG").big_endian(4);
    if (chunk->type() == "fcTL") plain_picture_is_first = true;
  }
  if (pictures == 0 || (pictures == 1 && plain_picture_is_first)) return nullptr;
  return std::make_unique<ApngReader>(bytes);
}

}  // namespace panelscope
