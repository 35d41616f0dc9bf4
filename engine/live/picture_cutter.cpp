#include "engine/live/picture_cutter.hpp"

#include <cctype>

#include "engine/base/error.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/video.hpp"

namespace panelscope::live {
namespace {

void check_length(std::size_t bytes) {
  if (bytes > max_picture_bytes)
    throw Error("too large: a picture may have {} MiB at most", max_picture_bytes >> 20);
}

/// Looks into a stream without taking from it.
class Lookout {
 public:
  explicit Lookout(ByteStream& stream) : stream_(stream) {}

  unsigned byte(std::size_t at) {
    check_length(at);
    const std::string_view bytes = stream_.peek(at + 1);
    if (bytes.size() <= at) throw Error("the last picture is cut off");
    return static_cast<unsigned char>(bytes[at]);
  }

  /// The highest byte comes first.
  std::size_t number(std::size_t at, int bytes) {
    std::size_t value = 0;
    for (int i = 0; i < bytes; ++i) value = value << 8 | byte(at + i);
    return value;
  }

  /// A decimal number of a PNM's header, after any space and comments. `at` moves behind it.
  std::int64_t field(std::size_t& at) {
    constexpr std::int64_t kLargest = 1'000'000;
    for (bool comment = false; comment || byte(at) == '#' || std::isspace(static_cast<int>(byte(at))) != 0;
         ++at)
      comment = byte(at) == '#' || (comment && byte(at) != '\n');
    std::int64_t value = 0;
    for (; byte(at) - '0' < 10 && value < kLargest; ++at) value = 10 * value + (byte(at) - '0');
    if (value == 0) throw Error("broken PNM: its header lacks a size");
    return value;
  }

 private:
  ByteStream& stream_;
};

std::size_t pnm_length(Lookout look) {
  const unsigned kind = look.byte(1);
  std::size_t at = 2;
  const std::int64_t width = look.field(at);
  const std::int64_t height = look.field(at);
  check_video_size(width, height);
  const std::int64_t row =
      kind == '4' ? (width + 7) / 8 : width * (kind == '6' ? 3 : 1) * (look.field(at) > 255 ? 2 : 1);
  return at + 1 + row * height;
}

std::size_t png_length(Lookout look) {
  constexpr std::size_t kEndChunk = 0x49454E44;
  std::size_t at = 8;
  for (bool last = false; !last; at += 12 + look.number(at, 4)) last = look.number(at + 4, 4) == kEndChunk;
  return at;
}

/// Segments are passed over by their length, since one may hold a thumbnail with an end of its own.
std::size_t jpeg_length(Lookout look) {
  constexpr unsigned kEnd = 0xD9;
  for (std::size_t at = 2;;) {
    if (look.byte(at++) != 0xFF) continue;
    const unsigned marker = look.byte(at);
    if (marker == kEnd) return at + 1;
    if (marker >= 0xC0 && marker != 0xFF && (marker < 0xD0 || marker > kEnd))
      at += 1 + look.number(at + 1, 2);
  }
}

std::size_t bmp_length(Lookout look) {
  return look.byte(2) | look.byte(3) << 8 | look.byte(4) << 16 | look.byte(5) << 24;
}

std::optional<std::size_t> length_of_next(ByteStream& stream) {
  // No more is waited for than the smallest picture has.
  const std::string start(stream.peek(4));
  const Lookout look(stream);
  if (start.starts_with("P4") || start.starts_with("P5") || start.starts_with("P6")) return pnm_length(look);
  const auto kind = decoders::kind_of(stream.peek(decoders::telling_bytes));
  if (!kind) {
    throw Error(
        "unknown format. Live pictures come as Y4M, PNM, PNG, JPEG or BMP, or as raw RGB with rgb: before "
        "the "
        "name. A trace brings its own clock, and needs no --live");
  }
  if (kind == decoders::PictureKind::png) return png_length(look);
  if (kind == decoders::PictureKind::jpeg) return jpeg_length(look);
  if (kind == decoders::PictureKind::bmp && bmp_length(look) > 0) return bmp_length(look);
  return std::nullopt;
}

}  // namespace

std::shared_ptr<const std::string> cut_picture(ByteStream& stream) {
  const std::optional<std::size_t> length = length_of_next(stream);
  check_length(length.value_or(0));
  const std::size_t got = stream.take(length.value_or(max_picture_bytes + 1)).size();
  check_length(got);
  if (got < length) throw Error("the last picture is cut off");
  return stream.keep();
}

}  // namespace panelscope::live
