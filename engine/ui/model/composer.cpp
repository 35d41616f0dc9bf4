#include "engine/ui/model/composer.hpp"

#include <algorithm>
#include <cmath>

namespace panelscope::ui {
namespace {

// In the pixels of an ordinary screen.
constexpr int kLensSide = 216;
constexpr int kLensZoom = 12;

/// Four bytes a pixel, as a ScreenRequest asks for them.
struct Canvas {
  Canvas(std::vector<std::uint32_t>& memory, const Viewport& viewport)
      : width(viewport.width), height(viewport.height) {
    memory.resize(static_cast<std::size_t>(width) * height);
    pixels = memory;
  }
  [[nodiscard]] std::uint32_t* at(int x, int y) const {
    return pixels.data() + static_cast<std::size_t>(y) * width + x;
  }

  int width;
  int height;
  std::span<std::uint32_t> pixels;
};

/// `place` must lie within `whole`.
void paste(const Canvas& whole, std::span<const std::uint32_t> part, Rect place) {
  for (int y = 0; y < place.height; ++y)
    std::copy_n(&part[static_cast<std::size_t>(y) * place.width], place.width,
                whole.at(place.x, place.y + y));
}

void fill_grey(const Canvas& image, Rect rect, std::uint8_t grey) {
  const int left = std::clamp(rect.x, 0, image.width);
  const int right = std::clamp(rect.right(), left, image.width);
  for (int y = std::max(rect.y, 0); y < std::min(rect.bottom(), image.height); ++y)
    std::fill(image.at(left, y), image.at(right, y), 0xFF000000U | grey * 0x010101U);
}

/// White within black, which shows on any picture.
void draw_marks(const Canvas& image, std::initializer_list<Rect> marks) {
  for (const Rect& r : marks) fill_grey(image, {r.x - 1, r.y - 1, r.width + 2, r.height + 2}, 0);
  for (const Rect& r : marks) fill_grey(image, r, 255);
}

/// `divider_x` is in panel pixels. Each side draws only its own part.
void draw_compared(const Canvas& image, Playback& playback, ScreenRequest request, double divider_x) {
  Glass& a = playback.glass();
  Comparison* b = playback.comparison();
  Viewport& viewport = request.viewport;
  if (b == nullptr) return paste(image, a.draw_for_host(request), {0, 0, image.width, image.height});
  if (b->difference) {
    // The ideal picture has no black matrix.
    if (b->against() == Comparison::Against::ideal) viewport.subpixels = false;
    return amplified_difference(a.draw_for_host(request), b->draw(request, playback.panel()), b->gain,
                                image.pixels);
  }
  const int left =
      std::clamp<int>(std::lround((divider_x - viewport.left) / viewport.pitch_x), 0, image.width);
  viewport.width = left;
  if (viewport.width > 0) paste(image, a.draw_for_host(request), {0, 0, left, image.height});
  viewport.width = image.width - left;
  viewport.left += left * viewport.pitch_x;
  if (viewport.width > 0)
    paste(image, b->draw(request, playback.panel()), {left, 0, viewport.width, image.height});
}

void add_lens(const Canvas& image, Playback& playback, ScreenRequest request, const Look& look,
              double divider_x, float scale) {
  const Placement placement = look.camera.placement();
  const Panel::Glass& glass = playback.panel().glass;
  const int zoom = std::max(static_cast<int>(kLensZoom * scale), 2 * placement.zoom);
  const int side = std::min({static_cast<int>(kLensSide * scale), image.width, image.height,
                             std::min(glass.columns, glass.shown_width() - 1) * zoom, glass.rows * zoom});
  const double pitch_x = 1.0 / (zoom * glass.pixel_aspect);
  const double pitch_y = 1.0 / zoom;
  const auto origin = [&](double middle, double pitch, int count) {
    return pitch * std::max(0.0, std::round(std::min(middle / pitch - side / 2.0, count / pitch - side)));
  };
  const Point spot = placement.on_glass(*look.cursor);
  request.viewport = {
      side,    side, origin(spot.x, pitch_x, glass.columns), origin(spot.y, pitch_y, glass.rows), pitch_x,
      pitch_y, true};
  const int x =
      std::clamp(static_cast<int>(look.cursor->x) - placement.target.x - side / 2, 0, image.width - side);
  const int y =
      std::clamp(static_cast<int>(look.cursor->y) - placement.target.y - side / 2, 0, image.height - side);
  draw_marks(image, {{x - 1, y - 1, side + 2, side + 2}});
  std::vector<std::uint32_t> lens;
  draw_compared({lens, request.viewport}, playback, request, divider_x);
  paste(image, lens, {x, y, side, side});
}

}  // namespace

const ScreenImage& Composer::draw(Playback& playback, View view, const Look& look, float scale,
                                  bool blue_first) {
  const Placement placement = look.camera.placement();
  const Viewport& viewport = placement.viewport;
  const Comparison* comparison = playback.comparison();
  const bool lens = look.magnify && look.cursor && placement.target.contains(*look.cursor);
  const ScreenRequest request{view, viewport, blue_first};
  if (comparison == nullptr && !lens) return playback.glass().draw(plain_request_.emplace(request));
  plain_request_.reset();

  const int divider = comparison == nullptr ? 0 : static_cast<int>(comparison->divider * viewport.width);
  const double divider_x = viewport.left + divider * viewport.pitch_x;
  const Canvas image(composed_.pixels, viewport);
  draw_compared(image, playback, request, divider_x);
  if (comparison != nullptr && !comparison->difference) {
    const int grip = static_cast<int>(4 * scale);
    draw_marks(image, {{divider, 0, 1, image.height},
                       {divider - grip, image.height / 2 - 5 * grip, 2 * grip + 1, 10 * grip}});
  }
  if (lens) add_lens(image, playback, request, look, divider_x, scale);

  return composed_;
}

}  // namespace panelscope::ui
