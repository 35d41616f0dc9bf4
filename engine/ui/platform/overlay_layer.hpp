// The overlay as it was last drawn, for the host to lay over each new image of the glass. Where the glass
// shows, it was drawn on transparent black, so its colours are multiplied by their alpha.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/ui/model/geometry.hpp"

namespace panelscope::ui {

class OverlayLayer {
 public:
  /// Gets pixels of four bytes, their number from one row to the next, and their place in the window.
  using Put = std::function<void(const std::uint32_t* pixels, int stride, Rect place)>;

  /// `pixels` are those of the whole window, with alpha in the last byte. They must outlive this, unchanged.
  OverlayLayer(std::span<const std::byte> pixels, Size size, Rect glass);

  void put_surroundings(const Put& put) const;
  /// With what the overlay draws over it.
  void put_glass(std::span<const std::byte> image, const Put& put) const;

 private:
  [[nodiscard]] const std::uint32_t* at(int x, int y) const {
    return pixels_ + static_cast<std::size_t>(y) * size_.width + x;
  }

  const std::uint32_t* pixels_;
  Size size_;
  Rect glass_;
  /// The stretches of rows in which it covers the glass.
  std::vector<Rect> marks_;
};

/// The parts of a window above, beside and below a hole in it that are not empty.
std::vector<Rect> rects_around(Rect hole, Size size);

}  // namespace panelscope::ui
