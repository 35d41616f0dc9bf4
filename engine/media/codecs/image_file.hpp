// Picture files: reads PNG, JPEG, BMP, PNM, TGA, GIF, TIFF and PFM, told apart by content, and encodes PNG
// and PFM. Values are taken as sRGB whatever profile or gamma a file names, so codes reach the panel
// unchanged.
#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "engine/base/picture.hpp"

namespace panelscope {

inline constexpr std::size_t max_picture_bytes = std::size_t{512} << 20;
inline constexpr std::int64_t max_picture_pixels = 128'000'000;
inline constexpr std::int64_t max_picture_side = 65'535;

/// Transparent parts lie over black, a picture is turned as its EXIF data say, and a PFM is sRGB-encoded.
Picture read_picture(const std::filesystem::path& path);

/// The same in 8-bit sRGB steps, neither rounded nor clipped: white is 255, and a PFM may go beyond.
/// Where the file holds no more than whole steps, they stay bytes.
using StepImage = std::variant<Picture, FloatImage>;
StepImage read_steps(const std::filesystem::path& path);

/// Keywords, of 1 to 79 characters, with their UTF-8 text. One with no text is not written.
using PngText = std::vector<std::pair<std::string, std::string>>;

/// The file says that it is sRGB, and that a pixel is `pixel_aspect` times as wide as it is high.
std::string encode_png(const Picture& picture, const PngText& text = {}, double pixel_aspect = 1);
/// Clips to 0..1 and sRGB-encodes.
std::string encode_png16(const FloatImage& linear, const PngText& text = {}, double pixel_aspect = 1);
std::string encode_pfm(const FloatImage& image);

/// The text before the pixels, where `encode_png` puts it. Empty for a file that is not a PNG.
PngText read_leading_png_text(const std::filesystem::path& path);

}  // namespace panelscope
