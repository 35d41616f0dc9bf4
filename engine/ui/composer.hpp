// The image of the glass for the window. The plain one never leaves the device; an A/B view and the
// magnifier are put together on the host, so that the overlay need not be drawn over the glass.
#pragma once

#include "engine/ui/state.hpp"

namespace panelscope::ui {

class Composer {
 public:
  explicit Composer(const gpu::Device& device) : device_(device) {}

  /// As `Glass::draw`. `scale` is the overlay's.
  const gpu::Buffer& draw(State& state, const Placement& placement, float scale, bool blue_first);

 private:
  const gpu::Device& device_;
  std::optional<gpu::Buffer> upload_;
};

}  // namespace panelscope::ui
