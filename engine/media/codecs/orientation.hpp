// Turns a picture upright. EXIF and TIFF number the eight ways to store one from 1, which is upright, to 8.
#pragma once

#include <string_view>

#include "engine/base/picture.hpp"

namespace panelscope::decoders {

/// What a JPEG puts before its EXIF data. Some programs do so in other formats too.
inline constexpr std::string_view exif_signature("Exif\0\0", 6);

/// Tag 0x0112 of the first directory. Damaged data count as upright.
int exif_orientation(std::string_view exif);

/// Whether the stored rows are the columns of the upright picture.
constexpr bool swaps_axes(int orientation) { return orientation >= 5; }

template <class Channel>
Image<Channel> upright(Image<Channel> stored, int orientation) {
  if (orientation == 1) return stored;
  const bool transposed = swaps_axes(orientation);
  const bool from_right = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Image<Channel> shown(transposed ? stored.height : stored.width, transposed ? stored.width : stored.height);
  for (int y = 0; y < stored.height; ++y) {
    const int down = from_bottom ? stored.height - 1 - y : y;
    for (int x = 0; x < stored.width; ++x) {
      const int across = from_right ? stored.width - 1 - x : x;
      for (int channel = 0; channel < 3; ++channel)
        shown.at(transposed ? down : across, transposed ? across : down, channel) = stored.at(x, y, channel);
    }
  }
  return shown;
}

}  // namespace panelscope::decoders
