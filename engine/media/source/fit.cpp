#include "engine/media/source/fit.hpp"

#include <stb_image_resize.h>

#include <algorithm>
#include <cmath>
#include <new>

namespace panelscope {

Picture fit_picture(const Picture& picture, const PictureFormat& format, double pixel_aspect) {
  const bool same_pixels = pixel_aspect == 1 || std::abs(pixel_aspect - format.pixel_aspect) < 1e-3;
  if (same_pixels && picture.width == format.width && picture.height == format.height) return picture;
  Picture fitted(format.width, format.height);
  if (picture.rgb.empty() || fitted.rgb.empty()) return fitted;

  const double aspect = format.pixel_aspect / pixel_aspect;
  const double scale = std::min(format.width * aspect / picture.width, 1.0 * format.height / picture.height);
  const int width = std::max(1, static_cast<int>(std::lround(picture.width * scale / aspect)));
  const int height = std::max(1, static_cast<int>(std::lround(picture.height * scale)));
  const int left = (format.width - width) / 2;
  const int top = (format.height - height) / 2;

  // Shrinking averages light, so that fine detail keeps its brightness. Enlarging works on the encoded
  // values, where the filter's overshoot leaves no dark fringes.
  const stbir_colorspace space = width < picture.width ? STBIR_COLORSPACE_SRGB : STBIR_COLORSPACE_LINEAR;
  if (stbir_resize_uint8_generic(picture.rgb.data(), picture.width, picture.height, 0,
                                 &fitted.at(left, top, 0), width, height, 3 * format.width, 3,
                                 STBIR_ALPHA_CHANNEL_NONE, 0, STBIR_EDGE_CLAMP, STBIR_FILTER_CATMULLROM,
                                 space, nullptr) == 0)
    throw std::bad_alloc();
  return fitted;
}

}  // namespace panelscope
