#include "engine/ui/platform/overlay_layer.hpp"

#include <algorithm>

namespace panelscope::ui {
namespace {

std::uint32_t covered_by(std::uint32_t under, std::uint32_t over) {
  const std::uint32_t clear = 255 - (over >> 24);
  std::uint32_t pixel = 0xFF000000;
  for (int shift = 0; shift < 24; shift += 8)
    pixel |= std::min((over >> shift & 0xFF) + ((under >> shift & 0xFF) * clear + 127) / 255, 255U) << shift;
  return pixel;
}

}  // namespace

OverlayLayer::OverlayLayer(std::span<const std::byte> pixels, Size size, Rect glass)
    : pixels_(reinterpret_cast<const std::uint32_t*>(pixels.data())), size_(size), glass_(glass) {
  for (int y = glass.y; y < glass.bottom(); ++y) {
    const std::uint32_t* end = at(glass.right(), y);
    for (const std::uint32_t* first = std::find_if(at(glass.x, y), end, std::identity()); first != end;) {
      const std::uint32_t* after = std::find(first, end, 0);
      marks_.push_back({static_cast<int>(first - at(0, y)), y, static_cast<int>(after - first), 1});
      first = std::find_if(after, end, std::identity());
    }
  }
}

void OverlayLayer::put_surroundings(const Put& put) const {
  for (const Rect rect : rects_around(glass_, size_)) put(at(rect.x, rect.y), size_.width, rect);
}

void OverlayLayer::put_glass(std::span<const std::byte> image, const Put& put) const {
  const auto* glass = reinterpret_cast<const std::uint32_t*>(image.data());
  put(glass, glass_.width, glass_);
  std::vector<std::uint32_t> blended(glass_.width);
  for (const Rect mark : marks_) {
    const std::uint32_t* under =
        glass + static_cast<std::size_t>(mark.y - glass_.y) * glass_.width + (mark.x - glass_.x);
    std::transform(under, under + mark.width, at(mark.x, mark.y), blended.begin(), covered_by);
    put(blended.data(), mark.width, mark);
  }
}

std::vector<Rect> rects_around(Rect hole, Size size) {
  std::vector<Rect> rects{{0, 0, size.width, hole.y},
                          {0, hole.y, hole.x, hole.height},
                          {hole.right(), hole.y, size.width - hole.right(), hole.height},
                          {0, hole.bottom(), size.width, size.height - hole.bottom()}};
  std::erase_if(rects, std::mem_fn(&Rect::empty));
  return rects;
}

}  // namespace panelscope::ui
