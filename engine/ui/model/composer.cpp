#include "engine/ui/model/composer.hpp"

#include <cmath>

namespace panelscope::ui {
namespace {

// In the pixels of an ordinary screen.
constexpr int kLensSide = 216;
constexpr int kLensZoom = 12;

/// `part` must lie within `whole`.
void paste(Picture& whole, const Picture& part, int left, int top) {
  for (int y = 0; y < part.height; ++y)
    std::ranges::copy(part.row(y), whole.row(top + y).subspan(3 * left).begin());
}

void fill_grey(Picture& image, Rect rect, std::uint8_t grey) {
  const int left = std::clamp(rect.x, 0, image.width);
  const int right = std::clamp(rect.right(), left, image.width);
  for (int y = std::max(rect.y, 0); y < std::min(rect.bottom(), image.height); ++y)
    std::ranges::fill(image.row(y).subspan(3 * left, 3 * (right - left)), grey);
}

/// White within black, which shows on any picture.
void draw_marks(Picture& image, std::initializer_list<Rect> marks) {
  for (const Rect& r : marks) fill_grey(image, {r.x - 1, r.y - 1, r.width + 2, r.height + 2}, 0);
  for (const Rect& r : marks) fill_grey(image, r, 255);
}

/// `divider_x` is in panel pixels. Each side draws only its own part.
Picture compared_image(Playback& playback, View view, Viewport viewport, double divider_x) {
  Glass& a = playback.glass();
  Comparison* b = playback.comparison();
  if (b == nullptr) return a.picture(view, viewport);
  if (b->difference) {
    // The ideal picture has no black matrix.
    if (b->against() == Comparison::Against::ideal) viewport.subpixels = false;
    return amplified_difference(a.picture(view, viewport), b->picture(view, viewport, playback.panel()),
                                b->gain);
  }
  Picture image(viewport.width, viewport.height);
  Viewport left = viewport;
  Viewport right = viewport;
  left.width =
      std::clamp<int>(std::lround((divider_x - viewport.left) / viewport.pitch_x), 0, viewport.width);
  right.width -= left.width;
  right.left += left.width * viewport.pitch_x;
  if (left.width > 0) paste(image, a.picture(view, left), 0, 0);
  if (right.width > 0) paste(image, b->picture(view, right, playback.panel()), left.width, 0);
  return image;
}

void add_lens(Picture& image, Playback& playback, View view, const Look& look, double divider_x,
              float scale) {
  const Placement placement = look.camera.placement();
  const Panel::Glass& glass = playback.panel().glass;
  const int zoom = std::max(static_cast<int>(kLensZoom * scale), 2 * placement.zoom);
  const int side = std::min({static_cast<int>(kLensSide * scale), image.width, image.height,
                             glass.columns * zoom, glass.rows * zoom});
  const double pitch_x = 1.0 / (zoom * glass.pixel_aspect);
  const double pitch_y = 1.0 / zoom;
  const auto origin = [&](double middle, double pitch, int count) {
    return pitch * std::max(0.0, std::round(std::min(middle / pitch - side / 2.0, count / pitch - side)));
  };
  const Point spot = placement.on_glass(*look.cursor);
  const Viewport lens{
      side,    side, origin(spot.x, pitch_x, glass.columns), origin(spot.y, pitch_y, glass.rows), pitch_x,
      pitch_y, true};
  const int x =
      std::clamp(static_cast<int>(look.cursor->x) - placement.target.x - side / 2, 0, image.width - side);
  const int y =
      std::clamp(static_cast<int>(look.cursor->y) - placement.target.y - side / 2, 0, image.height - side);
  draw_marks(image, {{x - 1, y - 1, side + 2, side + 2}});
  paste(image, compared_image(playback, view, lens, divider_x), x, y);
}

}  // namespace

const ScreenImage& Composer::draw(Playback& playback, View view, const Look& look, float scale,
                                  bool blue_first) {
  const Placement placement = look.camera.placement();
  const Viewport& viewport = placement.viewport;
  const Comparison* comparison = playback.comparison();
  const bool lens = look.magnify && look.cursor && placement.target.contains(*look.cursor);
  if (comparison == nullptr && !lens)
    return playback.glass().draw(plain_request_.emplace(ScreenRequest{view, viewport, blue_first}));
  plain_request_.reset();

  const int divider = comparison == nullptr ? 0 : static_cast<int>(comparison->divider * viewport.width);
  const double divider_x = viewport.left + divider * viewport.pitch_x;
  Picture image = compared_image(playback, view, viewport, divider_x);
  if (comparison != nullptr && !comparison->difference) {
    const int grip = static_cast<int>(4 * scale);
    draw_marks(image, {{divider, 0, 1, image.height},
                       {divider - grip, image.height / 2 - 5 * grip, 2 * grip + 1, 10 * grip}});
  }
  if (lens) add_lens(image, playback, view, look, divider_x, scale);

  const std::size_t pixels = image.rgb.size() / 3;
  composed_.pixels.resize(pixels);
  std::uint32_t* out = composed_.pixels.data();
  const std::uint8_t* rgb = image.rgb.data();
  const int red_shift = blue_first ? 16 : 0;
  for (std::size_t i = 0; i < pixels; ++i, rgb += 3)
    out[i] = 0xFF000000U | rgb[0] << red_shift | rgb[1] << 8 | rgb[2] << (16 - red_shift);
  return composed_;
}

}  // namespace panelscope::ui
