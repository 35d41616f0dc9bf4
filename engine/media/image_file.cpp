#include "engine/media/image_file.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/media/decoders.hpp"

namespace panelscope {
namespace {

enum class PictureKind { png, jpeg, pfm };

PictureKind kind_of(std::string_view bytes) {
  if (bytes.empty()) throw Error("the file is empty");
  if (bytes.starts_with("\x89PNG")) return PictureKind::png;
  if (bytes.starts_with("\xff\xd8\xff")) return PictureKind::jpeg;
  if ((bytes.starts_with("PF") || bytes.starts_with("Pf")) && bytes.find_first_of(" \t\r\n") == 2)
    return PictureKind::pfm;
  if (bytes.starts_with("version https://git-lfs"))
    throw Error("is a Git LFS pointer, not a picture: run git lfs pull");
  throw Error("not a PNG, JPEG or PFM picture");
}

decoders::Decoded decode_any(std::string_view bytes) {
  const PictureKind kind = kind_of(bytes);
  if (kind == PictureKind::png) return decoders::png(bytes);
  if (kind == PictureKind::jpeg) return decoders::jpeg(bytes);
  return decoders::pfm(bytes);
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

Picture read_picture(const std::filesystem::path& path) {
  decoders::Decoded decoded = decode_file(path, decode_any);
  if (auto* whole = std::get_if<Picture>(&decoded)) return std::move(*whole);
  const FloatImage& steps = std::get<FloatImage>(decoded);
  Picture picture(steps.width, steps.height);
  std::ranges::transform(steps.rgb, picture.rgb.begin(), [](float step) {
    return static_cast<std::uint8_t>(std::lround(std::clamp(step, 0.0F, 255.0F)));
  });
  return picture;
}

FloatImage read_encoded(const std::filesystem::path& path) {
  decoders::Decoded decoded = decode_file(path, decode_any);
  if (auto* steps = std::get_if<FloatImage>(&decoded)) return std::move(*steps);
  const Picture& whole = std::get<Picture>(decoded);
  FloatImage image(whole.width, whole.height);
  std::ranges::copy(whole.rgb, image.rgb.begin());
  return image;
}

PngText read_png_text(const std::filesystem::path& path) {
  return decode_file(path, [](std::string_view bytes) {
    return kind_of(bytes) == PictureKind::png ? decoders::png_text(bytes) : PngText{};
  });
}

}  // namespace panelscope
