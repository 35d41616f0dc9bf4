#include "engine/readings/readings.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/text.hpp"
#include "engine/readings/formats.hpp"

namespace panelscope {
namespace {

double top_level(const ColorPatch& patch) {
  return std::max({patch.levels.r, patch.levels.g, patch.levels.b});
}

/// Refuses readings from which no panel could be told.
void check_patches(const Readings& readings) {
  const std::vector<ColorPatch>& patches = readings.patches;
  if (patches.size() < kLeastReadings) {
    throw Error("{}: it has {}, and a fit needs {} or more; a few figures go in with --want", readings.file,
                counted(std::ssize(patches), "reading"), kLeastReadings);
  }
  const auto [darkest, brightest] =
      std::ranges::minmax(patches, {}, [](const ColorPatch& patch) { return patch.color.y; });
  for (const ColorPatch& patch : patches) {
    // An instrument's noise may take black a little below zero.
    if (std::min({patch.color.x, patch.color.y, patch.color.z}) < -0.01 * brightest.color.y)
      throw Error("{}:{}: X, Y and Z cannot be negative", readings.file, patch.line);
  }
  const double highest = top_level(std::ranges::max(patches, {}, top_level));
  if (highest < 128)
    throw Error("{}: no level is above {:g}; levels run from 0 to 255, and a fit needs bright ones too",
                readings.file, highest);
  if (!(brightest.color.y > std::max(2 * darkest.color.y, 1e-6)) || top_level(brightest) < highest / 2) {
    throw Error(
        "{}:{}: this is the brightest reading, so the light does not rise with the levels; check the columns",
        readings.file, brightest.line);
  }
}

}  // namespace

void readings::check_levels(const Readings& readings) {
  for (const ColorPatch& patch : readings.patches) {
    if (top_level(patch) > 255 || std::min({patch.levels.r, patch.levels.g, patch.levels.b}) < 0)
      throw Error(
          "{}:{}: a level lies beyond black or full, which are 0 and 255, or 0 and 100 in a .ti3 file",
          readings.file, patch.line);
  }
}

Readings parse_readings(std::string_view bytes, const std::string& file) {
  const std::string text = decode_text(bytes);
  const std::vector<std::string_view> lines = readings::lines_of(text);
  constexpr std::size_t kProfileSignature = 36;
  if (bytes.size() > kProfileSignature && bytes.substr(kProfileSignature).starts_with("acsp"))
    throw Error("{}: this is an ICC profile; give the .ti3 file of readings that it was made from", file);
  Readings read =
      readings::is_cgats(lines) ? readings::read_cgats(lines, file) : readings::read_csv(lines, file);
  check_patches(read);
  return read;
}

Readings read_readings(const std::filesystem::path& path) {
  return parse_readings(read_file(path, kMaxReadingsBytes, "a file of readings"), path.string());
}

}  // namespace panelscope
