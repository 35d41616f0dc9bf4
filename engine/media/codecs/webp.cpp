// Through libwebp.
#include "engine/media/codecs/webp.hpp"

#include <webp/demux.h>

#include <utility>

#include "engine/base/error.hpp"
#include "engine/media/codecs/byte_cursor.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/orientation.hpp"

namespace panelscope {
namespace {

class WebpReader final : public VideoReader {
 public:
  WebpReader(std::string_view bytes, int width, int height)
      : width_(width), height_(height), orientation_(webp_orientation(bytes)) {
    const WebPData data{reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
    decoder_.reset(WebPAnimDecoderNew(&data, nullptr));
    if (!decoder_) throw Error("broken WebP: its animation is damaged");
  }

  std::optional<VideoFrame> next() override {
    if (WebPAnimDecoderHasMoreFrames(decoder_.get()) == 0) return std::nullopt;
    std::uint8_t* rgba = nullptr;
    int end_ms = 0;
    if (WebPAnimDecoderGetNext(decoder_.get(), &rgba, &end_ms) == 0)
      throw Error("broken WebP: picture {} is damaged", pictures_);
    ++pictures_;
    Picture picture(width_, height_);
    for (std::size_t i = 0; i < picture.rgb.size(); i += 3, rgba += 4) {
      for (int channel = 0; channel < 3; ++channel)
        picture.rgb[i + channel] = (rgba[channel] * rgba[3] + 127) / 255;
    }
    const double delay_ms = 1.0 * end_ms - std::exchange(start_ms_, end_ms);
    return VideoFrame{decoders::upright(std::move(picture), orientation_),
                      decoders::shown_for_s(delay_ms / 1000)};
  }

 private:
  std::unique_ptr<WebPAnimDecoder, decltype(&WebPAnimDecoderDelete)> decoder_{nullptr, WebPAnimDecoderDelete};
  int width_;
  int height_;
  int orientation_;
  int pictures_ = 0;
  int start_ms_ = 0;
};

}  // namespace

std::unique_ptr<VideoReader> read_animated_webp(std::string_view bytes) {
  decoders::ByteCursor in(bytes, "WebP");
  in.take(4);
  in = decoders::ByteCursor(in.take(in.number(4)), "WebP");
  if (in.take(8) != "WEBPVP8X") return nullptr;
  in.take(4);
  if ((in.number(4) & ANIMATION_FLAG) == 0) return nullptr;
  const int width = static_cast<int>(in.number(3)) + 1;
  const int height = static_cast<int>(in.number(3)) + 1;
  check_video_size(width, height);
  return std::make_unique<WebpReader>(bytes, width, height);
}

int webp_orientation(std::string_view bytes) {
  for (std::size_t at = 12; at + 8 <= bytes.size();) {
    const std::size_t size = decoders::ByteCursor(bytes.substr(at + 4), "WebP").number(4);
    if (bytes.substr(at, 4) == "EXIF") return decoders::exif_orientation(bytes.substr(at + 8, size));
    at += 8 + size + size % 2;
  }
  return 1;
}

}  // namespace panelscope
