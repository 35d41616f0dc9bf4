// The chunks of a PNG, for what libspng does not read: animation, and EXIF data wherever they lie.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>

#include "engine/media/codecs/byte_cursor.hpp"

namespace panelscope::decoders {

inline constexpr std::string_view png_signature = "\x89PNG\r\n\x1a\n";

struct PngChunk {
  /// Its type, data and checksum.
  std::string_view bytes;

  [[nodiscard]] std::string_view type() const { return bytes.substr(0, 4); }
  [[nodiscard]] std::string_view data() const { return bytes.substr(4, bytes.size() - 8); }
};

class PngChunks {
 public:
  explicit PngChunks(std::string_view file)
      : rest_(file.substr(std::min(png_signature.size(), file.size()))) {}

  /// Nothing after IEND, or where the file is cut off.
  std::optional<PngChunk> next() {
    if (rest_.size() < 12) return std::nullopt;
    const std::size_t length = ByteCursor(rest_, "PNG").big_endian(4);
    if (length > rest_.size() - 12) return std::nullopt;
    const PngChunk chunk{rest_.substr(4, length + 8)};
    rest_.remove_prefix(chunk.type() == "IEND" ? rest_.size() : length + 12);
    return chunk;
  }

 private:
  std::string_view rest_;
};

}  // namespace panelscope::decoders
