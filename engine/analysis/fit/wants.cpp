#include "engine/analysis/fit/wants.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/suggestions.hpp"
#include "engine/base/text.hpp"

namespace panelscope {
namespace {

constexpr Range kChromaticity{0.01, 0.85};

/// In the order of `Want`.
constexpr auto kWantSpecs = std::to_array<WantSpec>({
    {"contrast", "", {1.5, 1e7}, 0.1},
    {"response_ms", "ms", {0.01, 1e5}, 0.1},
    {"gamma", "", {1, 3.5}, 0.05},
    {"gamut_percent", "%", {5, 300}, 0.05},
    {"ntsc_percent", "%", {5, 200}, 0.05},
    {"white_x", "", kChromaticity, 0, 0.005},
    {"white_y", "", kChromaticity, 0, 0.005},
    {"red_x", "", kChromaticity, 0, 0.01},
    {"red_y", "", kChromaticity, 0, 0.01},
    {"green_x", "", kChromaticity, 0, 0.01},
    {"green_y", "", kChromaticity, 0, 0.01},
    {"blue_x", "", kChromaticity, 0, 0.01},
    {"blue_y", "", kChromaticity, 0, 0.01},
});

std::optional<double> wanted_value(Want want, std::string_view text) {
  const std::string_view suffix = want == Want::contrast ? ":1" : spec_of(want).unit;
  text = trimmed(text);
  if (text.ends_with(suffix)) text = trimmed(text.substr(0, text.size() - suffix.size()));
  const std::size_t plus = text.find('+');
  if (want != Want::response_ms || plus == std::string_view::npos) return parse_number(text);
  const std::optional<double> rise = wanted_value(want, text.substr(0, plus));
  const std::optional<double> fall = parse_number(trimmed(text.substr(plus + 1)));
  return rise && fall ? std::optional(*rise + *fall) : std::nullopt;
}

}  // namespace

const WantSpec& spec_of(Want want) { return kWantSpecs[static_cast<std::size_t>(want)]; }

FigureValues parse_wants(std::span<const std::string> assignments) {
  std::vector<std::string> keys;
  keys.reserve(kWantSpecs.size());
  for (const WantSpec& spec : kWantSpecs) keys.emplace_back(spec.key);
  FigureValues wants;
  for (const std::string& text : assignments) {
    const Assignment given = split_assignment("--want", text, "KEY=VALUE");
    const auto key = std::ranges::find(keys, lower_case(given.name));
    if (key == keys.end()) throw Error("--want {}: no such figure; {}", text, suggestion(given.name, keys));
    const auto want = static_cast<Want>(key - keys.begin());
    const Range range = spec_of(want).range;
    const std::optional<double> value = wanted_value(want, given.value);
    if (!value || !range.contains(*value))
      throw Error("--want {}: {} takes a number from {} to {:.7g}", text, *key, range.min, range.max);
    wants[want] = *value;
  }
  return wants;
}

FigureValues figures_of_colors(const LinearRgb& white, const LinearRgb& black,
                               const std::optional<Primaries>& primaries) {
  FigureValues figures{{Want::contrast, luminance(white) / luminance(black)}};
  std::vector<Chromaticity> points{xy_of(xyz_from_rgb(white))};
  if (primaries) {
    figures[Want::gamut_percent] = gamut_percent(*primaries, kSrgbPrimaries);
    figures[Want::ntsc_percent] = gamut_percent(*primaries, kNtscPrimaries);
    points.insert(points.end(), primaries->begin(), primaries->end());
  }
  for (int i = 0; i < 2 * std::ssize(points); ++i)
    figures[static_cast<Want>(static_cast<int>(Want::white_x) + i)] = points[i / 2][i % 2];
  return figures;
}

}  // namespace panelscope
