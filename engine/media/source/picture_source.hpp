// A stream of pictures of the panel's size.
#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "engine/base/picture.hpp"

namespace panelscope {

struct PictureFormat {
  int width = 0;
  int height = 0;
  /// The width of a pixel over its height. Fitting keeps a picture's shape on the glass.
  double pixel_aspect = 1;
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

/// A source that always gives this picture, fitted to the format.
std::unique_ptr<PictureSource> still_picture(Picture picture, const PictureFormat& format);

}  // namespace panelscope
