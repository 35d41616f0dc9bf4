// Netpbm's bitmaps, greymaps and pixmaps: P1 to P3 in text, P4 to P6 in binary. stb_image has only P5 and
// P6, and ignores their largest value.
#include "engine/media/codecs/pnm.hpp"

#include <algorithm>
#include <charconv>

#include "engine/media/codecs/byte_cursor.hpp"
#include "engine/media/codecs/decoders.hpp"

namespace panelscope::decoders {
namespace {

class PnmReader {
 public:
  explicit PnmReader(std::string_view bytes)
      : rest_(bytes.substr(2)),
        text_(bytes[1] <= '3'),
        bitmap_(bytes[1] == '1' || bytes[1] == '4'),
        channels_(bytes[1] == '3' || bytes[1] == '6' ? 3 : 1),
        width_(number()),
        height_(number()),
        white_(bitmap_ ? 1 : number()) {
    check_size(width_, height_);
    if (white_ < 1 || white_ > 65535)
      throw Error("broken PNM: its largest value, {}, must be 1 to 65535", white_);
    // A sample in text takes a byte at least.
    row_bytes_ = bitmap_ && !text_ ? (width_ + 7) / 8 : width_ * channels_ * (white_ > 255 && !text_ ? 2 : 1);
    const std::size_t needed = row_bytes_ * height_;
    if (rest_.starts_with('#')) skip_comment();
    const std::size_t line_end = rest_.starts_with("\r\n") && rest_.size() == needed + 2 ? 2 : 1;
    if (rest_.size() < line_end + needed) cut_off();
    rest_.remove_prefix(line_end);
  }

  Decoded read() {
    if (255 % white_ == 0) return samples<std::uint8_t>();
    return samples<float>();
  }

  /// The pictures that follow this one, which only a binary file may have.
  [[nodiscard]] std::string_view following() const {
    std::string_view next = text_ ? "" : rest_.substr(row_bytes_ * height_);
    next.remove_prefix(std::min(next.find_first_not_of(" \t\r\n"), next.size()));
    return kind_of(next) == PictureKind::pnm ? next : "";
  }

 private:
  [[noreturn]] static void cut_off() { throw Error("the PNM is cut off"); }

  void skip_comment() { rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size())); }

  std::int64_t number(std::size_t most_digits = std::string_view::npos) {
    while (!rest_.empty() && (rest_[0] == '#' || rest_[0] == ' ' || (rest_[0] >= '\t' && rest_[0] <= '\r'))) {
      if (rest_[0] == '#') {
        skip_comment();
      } else {
        rest_.remove_prefix(1);
      }
    }
    if (rest_.empty()) cut_off();
    std::uint32_t value = 0;
    const auto [end, error] =
        std::from_chars(rest_.data(), rest_.data() + std::min(most_digits, rest_.size()), value);
    if (error != std::errc())
      throw Error("broken PNM: expected a number {} bytes before the end", rest_.size());
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  /// Samples must be taken in order.
  std::int64_t sample(std::size_t index, int y) {
    if (text_) return bitmap_ ? number(1) : number();
    const std::string_view row = rest_.substr(y * row_bytes_);
    if (white_ <= 255) return packed_sample(row, index, bitmap_ ? 1 : 8);
    return 256 * packed_sample(row, 2 * index, 8) + packed_sample(row, 2 * index + 1, 8);
  }

  template <class Channel>
  Image<Channel> samples() {
    Image<Channel> image(static_cast<int>(width_), static_cast<int>(height_));
    const double step = 255.0 / static_cast<double>(white_);
    const int copies = 3 / channels_;
    for (int y = 0; y < image.height; ++y) {
      for (int i = 0; i < image.width * channels_; ++i) {
        const std::int64_t value = sample(i, y);
        if (value > white_)
          throw Error("broken PNM: pixel {},{} holds {}, above its largest value of {}", i / channels_, y,
                      value, white_);
        std::fill_n(&image.row(y)[i * copies], copies,
                    static_cast<Channel>(step * (bitmap_ ? 1 - value : value)));
      }
    }
    return image;
  }

  std::string_view rest_;
  bool text_;
  bool bitmap_;  ///< Its set bits are black.
  int channels_;
  std::int64_t width_;
  std::int64_t height_;
  std::int64_t white_;
  std::size_t row_bytes_ = 0;
};

class PnmPages final : public VideoReader {
 public:
  explicit PnmPages(std::string_view bytes) : rest_(bytes) {}

  std::optional<VideoFrame> next() override {
    if (rest_.empty()) return std::nullopt;
    PnmReader page(rest_);
    rest_ = page.following();
    return VideoFrame{in_whole_steps(page.read()), std::nullopt};
  }

 private:
  std::string_view rest_;
};

}  // namespace

Decoded pnm(std::string_view bytes) { return PnmReader(bytes).read(); }

}  // namespace panelscope::decoders

namespace panelscope {

std::unique_ptr<VideoReader> read_pnm_pages(std::string_view bytes) {
  if (decoders::PnmReader(bytes).following().empty()) return nullptr;
  return std::make_unique<decoders::PnmPages>(bytes);
}

}  // namespace panelscope
