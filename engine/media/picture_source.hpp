// Whatever a user names as INPUT, as a stream of pictures of the panel's size.
#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <string>

#include "engine/media/picture.hpp"

namespace panelscope {

struct PictureFormat {
  int width = 0;
  int height = 0;
  /// The width of a pixel over its height. Fitting keeps a picture's shape on the glass.
  int pixel_aspect = 1;
  double refresh_hz = 60;

  bool operator==(const PictureFormat&) const = default;
};

class PictureSource {
 public:
  virtual ~PictureSource() = default;

  /// The picture to show in a panel frame, counted from 0. Frame numbers repeat or rise, never fall.
  /// The reference holds until the next call.
  virtual const Picture& picture(std::int64_t frame) = 0;

  /// Waits no longer than `patience` for `picture(frame)` to have its answer.
  virtual bool ready(std::int64_t /*frame*/, std::chrono::milliseconds /*patience*/) { return true; }
  /// As `picture`, but a video does not wait: it gives the last picture that it has got to.
  virtual const Picture& latest(std::int64_t frame) { return picture(frame); }
  /// Goes on in another format. False if the source has to be opened again for that.
  virtual bool refit(const PictureFormat& /*format*/) { return false; }
  /// Whether it is a sequence or video. A still picture and a pattern go on for ever.
  [[nodiscard]] virtual bool has_end() const { return false; }
  /// Whether all its pictures have been shown before this frame. It counts as a call of `picture`.
  virtual bool ends_before(std::int64_t /*frame*/) { return false; }
  /// What a user should know of the pictures so far.
  [[nodiscard]] virtual std::vector<std::string> notes() const { return {}; }
};

/// Whether an INPUT can be read only once, and may keep its reader waiting.
bool names_pipe(const std::string& input);

/// Whether standard input, or a pipe that is open already such as /dev/fd/63, starts as a picture or Y4M
/// video does. Waits for its first bytes, and leaves them there.
bool pipe_holds_pictures(const std::string& input);

/// The files that `open_pictures` would read, as far as they exist.
std::vector<std::filesystem::path> picture_files(const std::string& input);

/// Opens a picture, a numbered sequence, video, `-`, `rgb:[WxH[@RATE]:]FILE` or `pattern:NAME[:ARG]`.
std::unique_ptr<PictureSource> open_pictures(const std::string& input, const PictureFormat& format);

/// A source that always gives this picture, fitted to the format.
std::unique_ptr<PictureSource> still_picture(Picture picture, const PictureFormat& format);

}  // namespace panelscope
