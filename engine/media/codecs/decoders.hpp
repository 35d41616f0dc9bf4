// The decoders behind image_file.hpp. Their errors give the cause; the caller adds the file's name.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/media/codecs/image_file.hpp"

namespace panelscope::decoders {

/// In 8-bit sRGB steps: whole ones where the file holds no more.
using Decoded = std::variant<Picture, FloatImage>;

/// Throws unless a header's size is within the limits.
void check_size(std::int64_t width, std::int64_t height);

inline std::uint8_t nearest_step(float steps) {
  // Rounds by truncating twice the value, which is quicker than std::lround.
  return static_cast<std::uint8_t>((std::clamp(static_cast<int>(2 * steps), 0, 510) + 1) / 2);
}

/// How long a picture of an animation stays. As in browsers, no delay stands for 100 ms.
inline double shown_for_s(double delay_s) { return delay_s > 0 ? std::max(delay_s, 1e-4) : 0.1; }

enum class PictureKind : std::uint8_t { png, jpeg, pfm, bmp, pnm, gif, tga, tiff };
/// How much of a file `kind_of` needs.
inline constexpr std::size_t telling_bytes = 18;
std::optional<PictureKind> kind_of(std::string_view start);

/// A picture of any kind; of an animation, the first.
Decoded any(std::string_view bytes);
Picture in_whole_steps(Decoded decoded);

Decoded png(std::string_view bytes);
/// Red, green, blue and alpha of each pixel, as stored.
std::vector<std::uint16_t> png_rgba(std::string_view bytes);
/// As orientation.hpp numbers it.
int png_orientation(std::string_view bytes);
PngText leading_png_text(std::string_view bytes);
Picture jpeg(std::string_view bytes);
FloatImage pfm(std::string_view bytes);
Picture bmp(std::string_view bytes);
Decoded pnm(std::string_view bytes);
Decoded tiff(std::string_view bytes);
/// The format has no signature, so this goes by whether the header's fields make sense.
bool starts_like_tga(std::string_view bytes);
Picture tga(std::string_view bytes);

}  // namespace panelscope::decoders
