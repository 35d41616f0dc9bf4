// Pictures to show a panel, and the means to read what it shows.
#pragma once

#include <functional>
#include <random>

#include "engine/base/picture.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope::test {

/// `level` gives the value for a subpixel column and a row.
inline Picture painted(const Panel& panel, const std::function<int(int, int)>& level) {
  Picture picture(panel.glass.columns, panel.glass.rows);
  for (int y = 0; y < picture.height; ++y) {
    for (int dot = 0; dot < 3 * picture.width; ++dot)
      picture.row(y)[dot] = static_cast<std::uint8_t>(level(dot, y));
  }
  return picture;
}

inline Picture flat(const Panel& panel, int level) {
  return painted(panel, [=](int, int) { return level; });
}

inline Picture noise(const Panel& panel, unsigned seed) {
  std::mt19937 random(seed);
  return painted(panel, [&](int, int) { return static_cast<int>(random() % 256); });
}

/// In pixels.
struct Area {
  int left, top, width, height;

  [[nodiscard]] bool contains(int x, int y) const {
    return x >= left && x < left + width && y >= top && y < top + height;
  }
};

template <class Channel>
double mean_of(const Image<Channel>& image, Area area, int channel = 1) {
  double sum = 0;
  for (int y = area.top; y < area.top + area.height; ++y) {
    for (int x = area.left; x < area.left + area.width; ++x) sum += image.at(x, y, channel);
  }
  return sum / (area.width * area.height);
}

}  // namespace panelscope::test
