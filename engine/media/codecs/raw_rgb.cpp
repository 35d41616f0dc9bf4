#include "engine/media/codecs/raw_rgb.hpp"

#include <cstring>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"

namespace panelscope {
namespace {

std::size_t picture_bytes(const RawRgb& shape) { return std::size_t{3} * shape.width * shape.height; }

void check_whole(const RawRgb& shape, std::size_t bytes) {
  const std::size_t each = picture_bytes(shape);
  if (bytes % each == 0) return;
  throw Error(
      "the raw RGB is cut off, or is not {}x{}: picture {} has {} of {} bytes. Give another size as "
      "rgb:WIDTHxHEIGHT:{}",
      shape.width, shape.height, bytes / each, bytes % each, each, shape.file);
}

VideoFrame raw_frame(const RawRgb& shape, std::string_view bytes) {
  VideoFrame frame{Picture(shape.width, shape.height), shape.duration_s};
  std::memcpy(frame.picture.rgb.data(), bytes.data(), bytes.size());
  return frame;
}

class RawRgbReader final : public VideoReader {
 public:
  RawRgbReader(ByteStream stream, RawRgb shape) : stream_(std::move(stream)), shape_(std::move(shape)) {
    check_whole(shape_, stream_.bytes_left().value_or(0));
  }

  std::optional<VideoFrame> next() override {
    const std::string_view bytes = stream_.take(picture_bytes(shape_));
    if (bytes.empty()) return std::nullopt;
    check_whole(shape_, bytes_read_ += bytes.size());
    return raw_frame(shape_, bytes);
  }

 private:
  ByteStream stream_;
  RawRgb shape_;
  std::size_t bytes_read_ = 0;
};

}  // namespace

std::size_t RawRgb::head_length(std::string_view input) {
  constexpr std::size_t start = raw_rgb_prefix.size();
  const std::size_t colon = input.find(':', start);
  return colon != std::string::npos && input[start] >= '0' && input[start] <= '9' ? colon + 1 : start;
}

RawRgb RawRgb::parse(const std::string& input, const PictureFormat& format) {
  const std::size_t head = head_length(input);
  RawRgb raw{input.substr(head), format.width, format.height, std::nullopt};
  const auto refuse = [&] {
    return Error(
        "{}: expected rgb:[WIDTHxHEIGHT[@RATE]:]FILE, as in rgb:- or rgb:640x480@30:clip.rgb, with a "
        "RATE from 0.01 to 10000",
        input);
  };
  if (raw.file.empty()) throw refuse();
  if (head == raw_rgb_prefix.size()) return raw;

  const std::string rest = input.substr(raw_rgb_prefix.size());
  const std::size_t colon = rest.find(':');
  const std::size_t at = std::min(rest.find('@'), colon);
  const std::string size = lower_case(rest.substr(0, at));
  const std::size_t times = size.find('x');
  const auto width = parse_integer(size.substr(0, times));
  const auto height = parse_integer(size.substr(times + 1));
  if (times == std::string::npos || !width || !height) throw refuse();
  try {
    check_video_size(*width, *height);
  } catch (const Error& error) {
    throw Error("{}: {}", input, error.what());
  }
  raw.width = static_cast<int>(*width);
  raw.height = static_cast<int>(*height);
  if (at < colon) {
    const double rate_hz = parse_number(rest.substr(at + 1, colon - at - 1)).value_or(0);
    if (rate_hz < 0.01 || rate_hz > 10'000) throw refuse();
    raw.duration_s = 1 / rate_hz;
  }
  return raw;
}

void read_raw_rgb_lazily(ByteStream& stream, const RawRgb& shape,
                         const std::function<void(LazyFrame)>& take) {
  for (std::size_t read = 0; !stream.peek(1).empty();) {
    check_whole(shape, read += stream.take(picture_bytes(shape)).size());
    take([shape, bytes = stream.keep()] { return raw_frame(shape, *bytes); });
  }
}

std::unique_ptr<VideoReader> read_raw_rgb(ByteStream stream, const RawRgb& shape) {
  return std::make_unique<RawRgbReader>(std::move(stream), shape);
}

}  // namespace panelscope
