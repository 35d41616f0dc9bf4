#include "engine/media/codecs/raw_rgb.hpp"

#include <cstring>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"

namespace panelscope {
namespace {

class RawRgbReader final : public VideoReader {
 public:
  RawRgbReader(ByteStream stream, RawRgb shape)
      : stream_(std::move(stream)),
        shape_(std::move(shape)),
        frame_bytes_(std::size_t{3} * shape_.width * shape_.height) {
    check_whole(stream_.bytes_left().value_or(0));
  }

  std::optional<VideoFrame> next() override {
    const std::string_view bytes = stream_.take(frame_bytes_);
    if (bytes.empty()) return std::nullopt;
    check_whole(bytes_read_ += bytes.size());
    VideoFrame frame{Picture(shape_.width, shape_.height), shape_.duration_s};
    std::memcpy(frame.picture.rgb.data(), bytes.data(), bytes.size());
    return frame;
  }

 private:
  void check_whole(std::size_t bytes) const {
    if (bytes % frame_bytes_ == 0) return;
    throw Error(
        "the raw RGB is cut off, or is not {}x{}: picture {} has {} of {} bytes. Give another size as "
        "rgb:WIDTHxHEIGHT:{}",
        shape_.width, shape_.height, bytes / frame_bytes_, bytes % frame_bytes_, frame_bytes_, shape_.file);
  }

  ByteStream stream_;
  RawRgb shape_;
  std::size_t frame_bytes_;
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

std::unique_ptr<VideoReader> read_raw_rgb(ByteStream stream, const RawRgb& shape) {
  return std::make_unique<RawRgbReader>(std::move(stream), shape);
}

}  // namespace panelscope
