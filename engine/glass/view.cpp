#include "engine/glass/view.hpp"

#include <cmath>

#include "engine/modules/module_kind.hpp"

namespace panelscope {
namespace {

constexpr std::array<std::uint32_t, 5> kHeat{0x05030F, 0x4F1670, 0xB5385A, 0xF58A1B, 0xFBF7A8};
constexpr std::array<std::uint32_t, 5> kSigned{0x7FD0FF, 0x2468C8, 0x14161A, 0xC83C28, 0xFFC078};
constexpr std::array<std::uint32_t, 5> kSign{0x2468C8, 0x1C3F71, 0x14161A, 0x6E2921, 0xC83C28};

}  // namespace

std::string_view describe(View view) {
  constexpr std::array<std::string_view, kViewNames.names.size()> kText{
      "The light of this frame",
      "The light over the inversion cycle, as the eye sees it",
      "How much the light changes from frame to frame",
      "The sign of each subpixel's voltage",
      "The voltage across the crystal",
      "The DC that inversion leaves across the crystal",
      "Lightness shown, less that of the target curve",
      "The code that each subpixel was written with",
  };
  return kText[static_cast<std::size_t>(view)];
}

std::optional<MapScale> map_scale(View view, const Panel& panel) {
  switch (view) {
    case View::flicker: return MapScale{"%", 0, 20, kHeat};
    case View::polarity: return MapScale{"", -1, 1, kSign};
    case View::dc: return MapScale{"V", -0.2, 0.2, kSigned};
    case View::error: return MapScale{"L*", -10, 10, kSigned};
    case View::voltage: {
      const auto [unit, volts] = kind_of(panel).crystal_volts(panel);
      return MapScale{unit, volts.min, volts.max, kHeat};
    }
    default: return std::nullopt;
  }
}

bool Viewport::is_crop_of(const Panel& panel) const {
  return pitch_x == 1 && pitch_y == 1 && !subpixels && left == std::trunc(left) && top == std::trunc(top) &&
         left + width <= panel.glass.columns && top + height <= panel.glass.rows;
}

Viewport Viewport::whole(const Panel& panel, int scale) {
  const int columns = panel.glass.columns;
  const int width =
      scale > 1 ? static_cast<int>(std::lround(scale * columns * panel.glass.pixel_aspect)) : columns;
  return {.width = width,
          .height = panel.glass.rows * scale,
          .pitch_x = 1.0 * columns / width,
          .pitch_y = 1.0 / scale,
          .subpixels = scale > 1};
}

}  // namespace panelscope
