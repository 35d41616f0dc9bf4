// Moving pictures of any size and rate, and their playing on a panel of another size and rate.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "engine/media/source/picture_source.hpp"

namespace panelscope {

/// A little over 8K.
inline constexpr std::int64_t max_video_pixels = 36'000'000;

/// Throws unless a header's size is within the limits.
void check_video_size(std::int64_t width, std::int64_t height);

struct VideoFrame {
  Picture picture;
  /// Nothing for one frame of the panel.
  std::optional<double> duration_s;
  /// The width of a pixel over its height.
  double pixel_aspect = 1;
};

/// A picture that has been read and not decoded. Any thread may call it, once.
using LazyFrame = std::function<VideoFrame()>;

/// Errors give the cause; the caller adds the file's name.
class VideoReader {
 public:
  virtual ~VideoReader() = default;

  /// Nothing at the end.
  virtual std::optional<VideoFrame> next() = 0;
  /// After the end: damage that the reader got past, or nothing.
  [[nodiscard]] virtual std::string complaint() const { return {}; }
};

struct Video {
  std::string name;
  /// Reads from the start. A reader that waits for bytes gives up when it is asked to stop.
  std::function<std::unique_ptr<VideoReader>(std::stop_token)> open;
  /// Whether it starts again at its end. Otherwise the last picture stays.
  bool loops = false;
};

/// Reads a little ahead on a thread. Waits for the first picture, and throws Error if there is none.
std::unique_ptr<PictureSource> play_video(Video video, const PictureFormat& format);

}  // namespace panelscope
