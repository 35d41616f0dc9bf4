// Whatever a user names as INPUT, as a stream of pictures of the panel's size.
#pragma once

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
};

/// Opens a picture file, a numbered sequence or `pattern:NAME[:ARG]`.
std::unique_ptr<PictureSource> open_pictures(const std::string& input, const PictureFormat& format);

/// A source that always gives this picture, fitted to the format.
std::unique_ptr<PictureSource> still_picture(Picture picture, const PictureFormat& format);

}  // namespace panelscope
