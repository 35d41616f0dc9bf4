// Frames that a trace does not hold, made from those that it does: what to show before it begins.
#pragma once

#include <memory>
#include <vector>

#include "engine/drive/drive_frame.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// A loop of a trace's first picture, to settle the glass on without false DC. An STN makes greys by
/// changing its bits from frame to frame, so there the picture is several frames, its phases.
class LeadIn {
 public:
  using Frame = std::shared_ptr<const DriveFrame>;

  /// Which of an STN's opening frames count as phases of the first picture.
  enum class Phases : std::uint8_t {
    /// Those that set nearly as many bits. Baselines with a count of settling frames depend on this rule.
    alike_overall,
    /// Of those, the ones that do so in each part of the glass too, or that come round again. This keeps a
    /// later picture from showing through the first.
    alike_everywhere,
  };

  /// `opening` holds the trace's first frame and any that follow.
  LeadIn(const Panel& panel, const std::vector<Frame>& opening, Phases phases);

  /// The frame to show `before` frames ahead of the first, from 1.
  [[nodiscard]] Frame frame(int before) const {
    return loop_[loop_.size() - 1 - (before - 1) % loop_.size()];
  }
  [[nodiscard]] std::int64_t period() const { return std::ssize(loop_); }

 private:
  std::vector<Frame> loop_;
};

/// The frame with its timing and polarities, but with the display on and the lowest or the highest level in
/// place of its picture.
DriveFrame blanked(const Panel& panel, DriveFrame frame, bool highest);

}  // namespace panelscope
