// The portable float map: "PF" (colour) or "Pf" (grey), width, height, a scale whose sign gives the byte
// order (negative: little-endian), and then 32-bit floats by rows from the bottom.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "engine/base/color.hpp"
#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/media/codecs/decoders.hpp"

namespace panelscope {
namespace {

constexpr bool host_is_little_endian = std::endian::native == std::endian::little;

std::string_view take_word(std::string_view& rest) {
  constexpr std::string_view spaces = " \t\r\n";
  rest.remove_prefix(std::min(rest.find_first_not_of(spaces), rest.size()));
  const std::string_view word = rest.substr(0, rest.find_first_of(spaces));
  rest.remove_prefix(word.size());
  return word;
}

float float_at(std::string_view data, std::size_t index, bool little_endian) {
  std::array<char, 4> bytes{};
  std::memcpy(bytes.data(), data.data() + 4 * index, 4);
  if (little_endian != host_is_little_endian) std::ranges::reverse(bytes);
  return std::bit_cast<float>(bytes);
}

/// The sRGB curve, continued above 1 and mirrored below 0.
float unclipped_steps(double linear) {
  return static_cast<float>(std::copysign(255 * unclipped_srgb(std::abs(linear)), linear));
}

}  // namespace

FloatImage decoders::pfm(std::string_view bytes) {
  const int channels = take_word(bytes) == "PF" ? 3 : 1;
  const auto width = parse_integer(take_word(bytes));
  const auto height = parse_integer(take_word(bytes));
  const auto scale = parse_number(take_word(bytes));
  if (!width || !height || !scale || *scale == 0)
    throw Error("broken PFM header: expected a width, a height and a scale other than 0");
  check_size(*width, *height);

  const std::size_t needed = std::size_t{4} * channels * *width * *height;
  const std::size_t line_end = bytes.starts_with("\r\n") && bytes.size() == needed + 2 ? 2 : 1;
  bytes.remove_prefix(std::min(line_end, bytes.size()));
  if (bytes.size() < needed)
    throw Error("the PFM is cut off: {} of {} bytes of pixels", bytes.size(), needed);

  FloatImage image(static_cast<int>(*width), static_cast<int>(*height));
  std::size_t index = 0;
  for (int y = image.height - 1; y >= 0; --y) {
    for (int x = 0; x < image.width; ++x, index += channels) {
      for (int channel = 0; channel < 3; ++channel) {
        const float linear = float_at(bytes, index + channel % channels, *scale < 0);
        if (!std::isfinite(linear)) throw Error("pixel {},{} is not a finite number", x, y);
        image.at(x, y, channel) = unclipped_steps(linear);
      }
    }
  }
  return image;
}

std::string encode_pfm(const FloatImage& image) {
  std::string file =
      fmt::format("PF\n{} {}\n{}\n", image.width, image.height, host_is_little_endian ? "-1.0" : "1.0");
  file.reserve(file.size() + sizeof(float) * image.rgb.size());
  for (int y = image.height - 1; y >= 0; --y)
    file.append(reinterpret_cast<const char*>(image.row(y).data()), image.row(y).size_bytes());
  return file;
}

}  // namespace panelscope
