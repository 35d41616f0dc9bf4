#include "engine/modules/digital/overdrive_stage.hpp"

#include <algorithm>
#include <cmath>

namespace panelscope::digital {

OverdriveStage::OverdriveStage(const Overdrive& overdrive) : levels_(256 * 256) {
  for (int index = 0; index < std::ssize(levels_); ++index)
    levels_[index] = static_cast<std::uint8_t>(std::lround(overdrive.sent(index >> 8, index & 0xFF)));
}

const Picture& OverdriveStage::push(const Picture& picture) {
  if (previous_.rgb.empty()) {
    previous_ = sent_ = picture;
    pushed_.assign(picture.height, false);
  }
  for (int y = 0; y < picture.height; ++y) {
    const std::span<const std::uint8_t> row = picture.row(y);
    const bool changed = !std::equal(row.begin(), row.end(), previous_.row(y).begin());
    if (changed) {
      std::ranges::transform(previous_.row(y), row, sent_.row(y).begin(),
                             [levels = levels_.data()](int was, int is) { return levels[was << 8 | is]; });
      std::ranges::copy(row, previous_.row(y).begin());
    } else if (pushed_[y]) {
      std::ranges::copy(row, sent_.row(y).begin());
    }
    pushed_[y] = changed;
  }
  return sent_;
}

}  // namespace panelscope::digital
