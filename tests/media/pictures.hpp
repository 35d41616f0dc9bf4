// Ways to make and look at pictures that the media tests share.
#pragma once

#include <gmock/gmock.h>

#include <array>

#include "engine/media/open_pictures.hpp"
#include "engine/media/source/picture_source.hpp"

namespace panelscope::test {

using Rgb = std::array<int, 3>;

inline Rgb pixel(const Picture& picture, int x, int y) {
  return {picture.at(x, y, 0), picture.at(x, y, 1), picture.at(x, y, 2)};
}

inline Rgb gray(int level) { return {level, level, level}; }

template <class Rule>
Picture picture_of(int width, int height, const Rule& color_at) {
  Picture picture(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) std::ranges::copy(color_at(x, y), &picture.at(x, y, 0));
  }
  return picture;
}

inline Picture flat(int width, int height, int level) {
  return picture_of(width, height, [=](int, int) { return gray(level); });
}

inline Picture pattern(const std::string& name, const PictureFormat& format, std::int64_t frame = 0) {
  return open_pictures("pattern:" + name, format)->picture(frame);
}

}  // namespace panelscope::test
