// The image of the glass for the window. The plain one never leaves its back end; an A/B view and the
// magnifier are put together on the host, so that the overlay need not be drawn over the glass.
#pragma once

#include <optional>
#include <vector>

#include "engine/ui/model/look.hpp"
#include "engine/ui/model/playback.hpp"

namespace panelscope::ui {

class Composer {
 public:
  /// Of the glass in `view`. `scale` is the overlay's. The image holds until the next frame or image.
  const ScreenImage& draw(Playback& playback, View view, const Look& look, float scale, bool blue_first);
  /// What the last image asked of the glass; nothing if it was put together.
  [[nodiscard]] const std::optional<ScreenRequest>& plain_request() const { return plain_request_; }

 private:
  std::optional<ScreenRequest> plain_request_;
  HostImage composed_;
};

}  // namespace panelscope::ui
