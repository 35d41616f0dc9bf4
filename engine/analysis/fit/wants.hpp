// The figures of a datasheet that a fit can be asked for.
#pragma once

#include <map>
#include <span>
#include <string>

#include "engine/base/colorimetry.hpp"
#include "engine/base/units.hpp"

namespace panelscope {

/// The chromaticities lie in pairs, x and then y.
enum class Want : std::uint8_t {
  contrast,
  response_ms,
  gamma,
  gamut_percent,
  ntsc_percent,
  white_x,
  white_y,
  red_x,
  red_y,
  green_x,
  green_y,
  blue_x,
  blue_y
};

using FigureValues = std::map<Want, double>;

struct WantSpec {
  std::string_view key;
  std::string_view unit;
  /// What may be asked.
  Range range;
  /// A figure is met within this share of itself, plus this much.
  double share = 0;
  double margin = 0;

  [[nodiscard]] double tolerance(double asked) const { return share * asked + margin; }
};

const WantSpec& spec_of(Want want);

/// From the arguments of `--want`. Values may be written as datasheets do: "500:1", "10+15", "45%".
FigureValues parse_wants(std::span<const std::string> assignments);

/// Those that follow from flat colours: all but the time and the gamma. Without `primaries`, only contrast
/// and white.
FigureValues figures_of_colors(const LinearRgb& white, const LinearRgb& black,
                               const std::optional<Primaries>& primaries);

}  // namespace panelscope
