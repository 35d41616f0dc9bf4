// A picture file's values as numbers that tests can compare, whatever its depth.
#pragma once

#include <algorithm>

#include "engine/media/codecs/image_file.hpp"

namespace panelscope::test {

/// In 8-bit sRGB steps, neither rounded nor clipped.
inline FloatImage read_encoded(const std::filesystem::path& path) {
  StepImage decoded = read_steps(path);
  if (auto* steps = std::get_if<FloatImage>(&decoded)) return std::move(*steps);
  const Picture& whole = std::get<Picture>(decoded);
  FloatImage image(whole.width, whole.height);
  std::ranges::copy(whole.rgb, image.rgb.begin());
  return image;
}

}  // namespace panelscope::test
