#include "engine/media/codecs/frames.hpp"

#include <algorithm>
#include <array>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/media/codecs/apng.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/ffmpeg.hpp"
#include "engine/media/codecs/gif.hpp"
#include "engine/media/codecs/pnm.hpp"
#include "engine/media/codecs/tiff.hpp"
#include "engine/media/codecs/webp.hpp"
#include "engine/media/codecs/y4m.hpp"

namespace panelscope {
namespace {

/// Enough for the track headers of a Matroska file and the properties of an AVIF.
constexpr std::size_t header_bytes = 16 << 10;

template <class Action>
auto naming_errors(const std::string& name, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    throw Error("{}: {}", name, error.what());
  }
}

class NamedFrames final : public VideoReader {
 public:
  explicit NamedFrames(Video video)
      : video_(std::move(video)), reader_(naming_errors(video_.name, [&] { return video_.open({}); })) {}

  std::optional<VideoFrame> next() override {
    return naming_errors(video_.name, [&] {
      std::optional<VideoFrame> frame = reader_->next();
      if (!frame && !begun_) throw Error("holds no picture");
      begun_ = true;
      return frame;
    });
  }
  [[nodiscard]] std::string complaint() const override { return reader_->complaint(); }

 private:
  /// Owns the bytes that the reader reads.
  Video video_;
  std::unique_ptr<VideoReader> reader_;
  bool begun_ = false;
};

/// Text is no video, and a broken picture is better explained by its own reader.
bool may_be_other_video(std::string_view extension, std::string_view start) {
  // Browsers often save WebP and AVIF with the extension .png or .jpg. P7 is Netpbm's PAM.
  if (starts_like_webp(start) || start.substr(0, 12).ends_with("ftypavif") || start.starts_with("P7\n"))
    return true;
  constexpr std::array<std::string_view, 13> pictures{".png", ".jpg", ".jpeg", ".bmp", ".pbm", ".pgm", ".ppm",
                                                      ".pnm", ".tga", ".gif",  ".pfm", ".tif", ".tiff"};
  return std::ranges::count(pictures, extension) == 0 &&
         std::ranges::any_of(start.substr(0, 1024), [](unsigned char byte) { return byte < '\t'; });
}

}  // namespace

std::unique_ptr<VideoReader> read_animation(std::string_view bytes) {
  using enum decoders::PictureKind;
  const std::optional<decoders::PictureKind> kind = decoders::kind_of(bytes);
  if (kind == gif) return gif_is_animated(bytes) ? read_gif(bytes) : nullptr;
  if (kind == png) return read_apng(bytes);
  if (kind == tiff) return read_tiff_pages(bytes);
  if (kind == pnm) return read_pnm_pages(bytes);
  return starts_like_webp(bytes) ? read_animated_webp(bytes) : nullptr;
}

std::optional<Video> video_in_file(const std::filesystem::path& path) {
  const std::string name = path.string();
  const std::string start = peek_stream(open_file(path), header_bytes);
  if (start.starts_with(y4m_signature)) {
    return Video{
        name, [path](std::stop_token stop) { return read_y4m(ByteStream(open_file(path), std::move(stop))); },
        true};
  }

  const std::string extension = lower_case(path.extension().string());
  // Only its name tells Motion JPEG from a photograph, which often has more pictures behind its own.
  const bool motion_jpeg = extension == ".mjpeg" || extension == ".mjpg";
  const bool own_kind = decoders::kind_of(start) && !(motion_jpeg && start.starts_with("\xff\xd8"));
  FfmpegHints hints;
  if (own_kind || starts_like_webp(start)) {
    const auto bytes = std::make_shared<const std::string>(read_file(path, max_picture_bytes, "a picture"));
    if (naming_errors(name, [&] { return read_animation(*bytes); }))
      return Video{name, [bytes](const std::stop_token&) { return read_animation(*bytes); }, true};
    if (own_kind) return std::nullopt;
    hints.orientation = webp_orientation(*bytes);
  } else if (may_be_other_video(extension, start)) {
    hints = naming_errors(name, [&] { return ffmpeg_hints(start); });
  } else {
    return std::nullopt;
  }
  return Video{name, [=](std::stop_token stop) { return read_through_ffmpeg(path, hints, std::move(stop)); },
               true};
}

std::unique_ptr<VideoReader> read_frames(const std::filesystem::path& path) {
  std::optional<Video> video = video_in_file(path);
  return video ? std::make_unique<NamedFrames>(std::move(*video)) : nullptr;
}

Picture read_still(const std::filesystem::path& path) {
  const bool own_kind = decoders::kind_of(peek_stream(open_file(path), decoders::telling_bytes)).has_value();
  const std::unique_ptr<VideoReader> frames = own_kind ? nullptr : read_frames(path);
  if (!frames) return read_picture(path);
  Picture first = frames->next()->picture;
  if (frames->next()) throw Error("{}: holds several pictures, where one is expected", path.string());
  return first;
}

}  // namespace panelscope
