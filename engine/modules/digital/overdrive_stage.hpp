// The timing controller's frame memory, and the push that it gives a level which differs from the last
// frame's.
#pragma once

#include "engine/base/picture.hpp"
#include "engine/panel/level_tables.hpp"

namespace panelscope::digital {

class OverdriveStage {
 public:
  explicit OverdriveStage(const Overdrive& overdrive);

  /// What to send for the next picture; the first goes as it is. The result holds until the next call.
  const Picture& push(const Picture& picture);

 private:
  /// By previous level and then by new level.
  std::vector<std::uint8_t> levels_;
  Picture previous_;
  Picture sent_;
  /// By row: whether `sent_` differs from `previous_`.
  std::vector<bool> pushed_;
};

}  // namespace panelscope::digital
