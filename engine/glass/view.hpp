// The ways to look at the glass, and the part of it that an image covers.
#pragma once

#include <array>
#include <cmath>
#include <glm/vec3.hpp>
#include <optional>

#include "engine/panel/panel.hpp"

namespace panelscope {

enum class View : std::uint8_t { light, mean, flicker, polarity, voltage, dc, error, latched };
constexpr Names<View, 8> kViewNames{
    {"light", "mean", "flicker", "polarity", "voltage", "dc", "error", "latched"}};

/// One line for people.
std::string_view describe(View view);

/// How a map turns its quantity into colour.
struct MapScale {
  std::string_view unit;
  double low = 0;
  double high = 0;
  /// As 0xRRGGBB in sRGB, evenly from `low` to `high`, and blended as they are encoded.
  std::array<std::uint32_t, 5> colors{};

  /// One of them, from 0 to 1.
  [[nodiscard]] glm::vec3 color(std::size_t index) const {
    const std::uint32_t rgb = colors[index];
    return glm::vec3(rgb >> 16 & 0xFF, rgb >> 8 & 0xFF, rgb & 0xFF) / 255.0F;
  }
};

/// Nothing for the views that are pictures: light, mean and latched.
std::optional<MapScale> map_scale(View view, const Panel& panel);

/// An image of the glass. It must not reach beyond the glass by more than one of its own pixels.
struct Viewport {
  int width = 0;
  int height = 0;
  /// Its top left corner, in panel pixels.
  double left = 0;
  double top = 0;
  /// Panel pixels for each image pixel. If either is above 1, an image pixel is the mean of what it covers,
  /// and `pitch_y` must be 1 or more.
  double pitch_x = 1;
  double pitch_y = 1;
  /// Draw the dots and the black matrix between them.
  bool subpixels = false;

  /// All of the glass. At scale 1 an image pixel is a panel pixel. At a larger one a row is `scale`
  /// pixels high, pixels have their true shape, and the subpixels show.
  static Viewport whole(const Panel& panel, int scale = 1);

  /// Whether an image pixel is the mean of what it covers. So it is too where rows keep their height and
  /// pixels are no whole number wide, lest some columns be doubled.
  [[nodiscard]] bool shrunk() const {
    const bool uneven = pitch_y == 1 && !subpixels && std::abs(std::remainder(1 / pitch_x, 1)) > 1e-6;
    return pitch_x > 1 || pitch_y > 1 || uneven;
  }
  /// Whether it is a part of the glass, pixel for pixel.
  [[nodiscard]] bool is_crop_of(const Panel& panel) const;

  bool operator==(const Viewport&) const = default;
};

}  // namespace panelscope
