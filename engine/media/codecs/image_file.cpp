#include "engine/media/codecs/image_file.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/gif.hpp"

namespace panelscope {
namespace {

decoders::PictureKind known_kind(std::string_view bytes) {
  if (const auto kind = decoders::kind_of(bytes)) return *kind;
  if (bytes.empty()) throw Error("the file is empty");
  if (bytes.starts_with("version https://git-lfs"))
    throw Error("is a Git LFS pointer, not a picture: run git lfs pull");
  throw Error("not a PNG, JPEG, BMP, PNM, TGA, GIF, TIFF or PFM picture");
}

Picture first_of_gif(std::string_view bytes) {
  std::optional<VideoFrame> first = read_gif(bytes)->next();
  if (!first) throw Error("holds no picture");
  return std::move(first->picture);
}

template <class Decoder>
auto decode_file(const std::filesystem::path& path, Decoder decode) {
  const std::string bytes = read_file(path, max_picture_bytes, "a picture");
  try {
    return decode(bytes);
  } catch (const Error& error) {
    throw Error("{}: {}", path.string(), error.what());
  }
}

}  // namespace

void decoders::check_size(std::int64_t width, std::int64_t height) {
  if (width < 1 || height < 1) throw Error("the header gives a size of {}x{}", width, height);
  if (width > max_picture_side || height > max_picture_side || width * height > max_picture_pixels) {
    throw Error("too large: {}x{}; a picture may have {} million pixels and {} on a side at most", width,
                height, max_picture_pixels / 1'000'000, max_picture_side);
  }
}

std::optional<decoders::PictureKind> decoders::kind_of(std::string_view start) {
  if (start.starts_with("\x89PNG")) return PictureKind::png;
  if (start.starts_with("\xff\xd8\xff")) return PictureKind::jpeg;
  if (start.starts_with("GIF87a") || start.starts_with("GIF89a")) return PictureKind::gif;
  // Either byte order, and the same for BigTIFF.
  for (const char* signature : {"II*\0", "MM\0*", "II+\0", "MM\0+"}) {
    if (start.starts_with(std::string_view(signature, 4))) return PictureKind::tiff;
  }
  // The high bytes of the header's size tell a bitmap from text.
  if (start.starts_with("BM") && (start.size() < telling_bytes || start[telling_bytes - 1] == 0))
    return PictureKind::bmp;
  if (start.starts_with('P') && start.substr(0, 3).find_first_of(" \t\r\n#") == 2) {
    if (start[1] == 'F' || start[1] == 'f') return PictureKind::pfm;
    if (start[1] >= '1' && start[1] <= '6') return PictureKind::pnm;
  }
  if (starts_like_tga(start)) return PictureKind::tga;
  return std::nullopt;
}

decoders::Decoded decoders::any(std::string_view bytes) {
  switch (known_kind(bytes)) {
    case PictureKind::png: return png(bytes);
    case PictureKind::jpeg: return jpeg(bytes);
    case PictureKind::pfm: return pfm(bytes);
    case PictureKind::bmp: return bmp(bytes);
    case PictureKind::pnm: return pnm(bytes);
    case PictureKind::gif: return first_of_gif(bytes);
    case PictureKind::tiff: return tiff(bytes);
    case PictureKind::tga: break;
  }
  return tga(bytes);
}

Picture decoders::in_whole_steps(Decoded decoded) {
  if (auto* whole = std::get_if<Picture>(&decoded)) return std::move(*whole);
  const FloatImage& steps = std::get<FloatImage>(decoded);
  Picture picture(steps.width, steps.height);
  std::ranges::transform(steps.rgb, picture.rgb.begin(), [](float step) {
    return static_cast<std::uint8_t>(std::lround(std::clamp(step, 0.0F, 255.0F)));
  });
  return picture;
}

Picture read_picture(const std::filesystem::path& path) {
  return decoders::in_whole_steps(decode_file(path, decoders::any));
}

StepImage read_steps(const std::filesystem::path& path) { return decode_file(path, decoders::any); }

PngText read_leading_png_text(const std::filesystem::path& path) {
  return decode_file(path, [](std::string_view bytes) {
    return bytes.starts_with("\x89PNG") ? decoders::leading_png_text(bytes) : PngText{};
  });
}

}  // namespace panelscope
