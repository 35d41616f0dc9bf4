// A colorimeter's readings of a real panel, from a CSV file or from ArgyllCMS's .ti3.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/colorimetry.hpp"

namespace panelscope {

constexpr std::size_t kMaxReadingsBytes = 16 << 20;
constexpr std::size_t kMaxReadings = 20000;
constexpr std::size_t kLeastReadings = 8;

struct ColorPatch {
  /// Red, green and blue as they reached the panel, from 0 to 255.
  glm::dvec3 levels{};
  /// In any one unit.
  Xyz color;
  /// In its file.
  int line = 0;
};

struct Readings {
  std::string file;
  std::vector<ColorPatch> patches;
  /// What was assumed or left out.
  std::vector<std::string> notes;
};

Readings read_readings(const std::filesystem::path& path);
/// The format is told by the bytes, not by the name.
Readings parse_readings(std::string_view bytes, const std::string& file);

}  // namespace panelscope
