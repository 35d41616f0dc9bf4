// Takes the fields of a binary picture file one after another, and refuses to go beyond its end.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/base/error.hpp"

namespace panelscope::decoders {

class ByteCursor {
 public:
  /// `kind` is for the message: "BMP".
  ByteCursor(std::string_view bytes, std::string_view kind) : rest_(bytes), kind_(kind) {}

  std::string_view take(std::size_t count) {
    if (count > rest_.size()) throw Error("the {} is cut off", kind_);
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  /// A little-endian number of up to four bytes.
  std::uint32_t number(std::size_t size) {
    const std::string_view bytes = take(size);
    std::uint32_t value = 0;
    while (size > 0) value = value << 8 | static_cast<std::uint8_t>(bytes[--size]);
    return value;
  }

  /// The same with the highest byte first.
  std::uint32_t big_endian(std::size_t size) {
    std::uint32_t value = 0;
    for (const char byte : take(size)) value = value << 8 | static_cast<std::uint8_t>(byte);
    return value;
  }

 private:
  std::string_view rest_;
  std::string_view kind_;
};

/// Sample `index` of a row that packs 1, 2, 4 or 8 bits for each, the leftmost in the highest bits.
inline unsigned packed_sample(std::string_view row, std::size_t index, unsigned bits) {
  const std::size_t bit = index * bits;
  return static_cast<std::uint8_t>(row[bit / 8]) >> (8 - bits - bit % 8) & ((1U << bits) - 1);
}

}  // namespace panelscope::decoders
