// The two kinds of image: pictures that go into a panel, and light that comes out of it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace panelscope {

/// R, G, B by rows from the top, with no padding.
template <class Channel>
struct Image {
  int width = 0;
  int height = 0;
  std::vector<Channel> rgb;

  Image() = default;
  Image(int columns, int rows) : width(columns), height(rows), rgb(std::size_t{3} * columns * rows) {}

  [[nodiscard]] std::span<Channel> row(int y) {
    return std::span(rgb).subspan(std::size_t{3} * width * y, 3 * width);
  }
  [[nodiscard]] std::span<const Channel> row(int y) const {
    return std::span(rgb).subspan(std::size_t{3} * width * y, 3 * width);
  }
  [[nodiscard]] Channel& at(int x, int y, int channel) { return row(y)[3 * x + channel]; }
  [[nodiscard]] Channel at(int x, int y, int channel) const { return row(y)[3 * x + channel]; }

  bool operator==(const Image&) const = default;
};

/// 8-bit sRGB.
using Picture = Image<std::uint8_t>;
/// Linear light with white near 1, or a quantity in its own unit.
using FloatImage = Image<float>;

}  // namespace panelscope
