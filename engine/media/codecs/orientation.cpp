#include "engine/media/codecs/orientation.hpp"

namespace panelscope::decoders {

int exif_orientation(std::string_view exif) {
  if (exif.starts_with(exif_signature)) exif.remove_prefix(exif_signature.size());
  const bool little_endian = exif.starts_with("II");
  const auto number = [&](std::size_t offset, std::size_t size) {
    std::size_t value = 0;
    if (offset + size > exif.size()) return value;
    for (std::size_t i = 0; i < size; ++i)
      value = value << 8 | static_cast<std::uint8_t>(exif[offset + (little_endian ? size - 1 - i : i)]);
    return value;
  };
  const std::size_t directory = number(4, 4);
  for (std::size_t i = 0; i < number(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + 12 * i;
    // The standard asks for a number of 16 bits, but some programs write one of 32, which is type 4.
    const std::size_t value = number(entry + 8, number(entry + 2, 2) == 4 ? 4 : 2);
    if (number(entry, 2) == 0x0112 && value >= 1 && value <= 8) return static_cast<int>(value);
  }
  return 1;
}

}  // namespace panelscope::decoders
