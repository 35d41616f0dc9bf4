#include "engine/media/open_pictures.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/frames.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "engine/media/codecs/raw_rgb.hpp"
#include "engine/media/codecs/webp.hpp"
#include "engine/media/codecs/y4m.hpp"
#include "engine/media/patterns/patterns.hpp"
#include "engine/media/sequence.hpp"
#include "engine/media/source/fit.hpp"

namespace panelscope {
namespace {

/// One file a frame, in a loop. A short loop stays in memory, and so is decoded only once.
class PictureSequence final : public PictureSource {
 public:
  PictureSequence(std::vector<std::filesystem::path> files, const std::string& gap,
                  const PictureFormat& format)
      : files_(std::move(files)), format_(format) {
    if (!gap.empty()) notes_.push_back(gap);
    const std::size_t picture_bytes = std::size_t{3} * format.width * format.height;
    slots_.resize(
        files_.size() <= max_kept_files && files_.size() * picture_bytes <= kept_bytes ? files_.size() : 1);
    load(0);
  }

  const Picture& picture(std::int64_t frame) override { return load(frame % files_.size()); }
  [[nodiscard]] bool has_end() const override { return true; }
  bool ends_before(std::int64_t frame) override { return frame >= std::ssize(files_); }
  [[nodiscard]] std::vector<std::string> notes() const override { return notes_; }

 private:
  static constexpr std::size_t kept_bytes = std::size_t{256} << 20;
  static constexpr std::size_t max_kept_files = 300;

  struct Slot {
    std::optional<std::size_t> file;
    Picture picture;
  };

  const Picture& load(std::size_t file) {
    Slot& slot = slots_[file % slots_.size()];
    if (slot.file != file) slot = {file, fit_picture(read_still(files_[file]), format_)};
    return slot.picture;
  }

  std::vector<std::filesystem::path> files_;
  PictureFormat format_;
  std::vector<Slot> slots_;
  std::vector<std::string> notes_;
};

/// A picture file that comes through a pipe, and may be an animation.
class PipedPicture final : public VideoReader {
 public:
  explicit PipedPicture(std::string bytes) : bytes_(std::move(bytes)) {
    if (bytes_.size() > max_picture_bytes)
      throw Error("too large: a picture may have {} MiB at most", max_picture_bytes >> 20);
    animation_ = read_animation(bytes_);
  }

  std::optional<VideoFrame> next() override {
    if (animation_) return animation_->next();
    if (std::exchange(taken_, true)) return std::nullopt;
    return VideoFrame{decoders::in_whole_steps(decoders::any(bytes_)), std::nullopt};
  }

 private:
  std::string bytes_;
  std::unique_ptr<VideoReader> animation_;
  bool taken_ = false;
};

using StreamReader = std::function<std::unique_ptr<VideoReader>(ByteStream)>;

/// `file` is `name`, opened. Later passes open it again.
Video video_in(const std::string& name, File file, const StreamReader& read) {
  const auto first = std::make_shared<File>(std::move(file));
  const auto open = [=](std::stop_token stop) {
    return read(ByteStream(*first ? std::move(*first) : open_stream(name), std::move(stop)));
  };
  return {name == "-" ? "standard input" : name, open, !names_pipe(name)};
}

std::unique_ptr<VideoReader> read_piped_picture(ByteStream stream) {
  return std::make_unique<PipedPicture>(std::string(stream.take(max_picture_bytes + 1)));
}

std::unique_ptr<PictureSource> open_by_content(const std::string& name, const PictureFormat& format) {
  if (!names_pipe(name)) {
    std::optional<Video> video = video_in_file(name);
    return video ? play_video(std::move(*video), format) : still_picture(read_picture(name), format);
  }
  File file = open_stream(name);
  const std::string start = peek_stream(file, decoders::telling_bytes);
  if (start.starts_with(y4m_signature)) return play_video(video_in(name, std::move(file), read_y4m), format);
  if (decoders::kind_of(start))
    return play_video(video_in(name, std::move(file), read_piped_picture), format);
  if (starts_like_webp(start)) throw Error("{}: a WebP is read only from a file, not from a pipe", name);
  throw Error("{0}: {1}. From a pipe come a picture, Y4M video, a trace or, as rgb:{0}, raw RGB", name,
              start.empty() ? "is empty" : "unknown format");
}

}  // namespace

bool names_pipe(const std::string& input) {
  const auto is_pipe = [](const std::string& file) {
    std::error_code ignored;
    return file == "-" || std::filesystem::is_other(file, ignored);
  };
  return input.starts_with(raw_rgb_prefix) ? is_pipe(RawRgb::parse(input, {}).file) : is_pipe(input);
}

bool names_screen(const std::string& input) {
  std::error_code ignored;
  return (input.starts_with(window_prefix) || input.starts_with(screen_prefix)) &&
         !std::filesystem::exists(input, ignored);
}

bool pipe_holds_pictures(const std::string& input) {
  const std::string start = peek_stream(open_stream(input), decoders::telling_bytes);
  return start.starts_with(y4m_signature) || decoders::kind_of(start) || starts_like_webp(start);
}

std::vector<std::filesystem::path> picture_files(const std::string& input) {
  if (input.starts_with(pattern_prefix)) return {};
  if (input.starts_with(raw_rgb_prefix)) return {input.substr(RawRgb::head_length(input))};
  std::error_code ignored;
  const auto numbered = NumberedName::parse(input);
  if (!numbered || std::filesystem::exists(input, ignored)) return {input};
  std::vector<std::filesystem::path> files;
  for (const std::int64_t number : numbered->numbers()) files.emplace_back(numbered->at(number));
  return files;
}

std::unique_ptr<PictureSource> open_pictures(const std::string& input, const PictureFormat& format) {
  if (input.starts_with(pattern_prefix)) return open_pattern(input, format);
  if (input.starts_with(raw_rgb_prefix)) {
    const RawRgb raw = RawRgb::parse(input, format);
    const auto read = [raw](ByteStream stream) { return read_raw_rgb(std::move(stream), raw); };
    return play_video(video_in(raw.file, open_stream(raw.file), read), format);
  }

  std::error_code ignored;
  const auto numbered = NumberedName::parse(input);
  if (!numbered || std::filesystem::exists(input, ignored)) return open_by_content(input, format);

  std::vector<std::filesystem::path> files = numbered->existing();
  if (files.empty())
    throw Error("{}: no such sequence: neither {} nor {} exists", input, numbered->at(0), numbered->at(1));
  return std::make_unique<PictureSequence>(std::move(files), numbered->gap(), format);
}

}  // namespace panelscope
