// The ions of a passive matrix. A pixel's DC is that of its row less that of its column, and ions answer
// linearly, so they are kept for each electrode and not for each pixel.
#pragma once

#include <glm/vec4.hpp>
#include <span>
#include <vector>

#include "engine/glass/model/model.hpp"
#include "engine/glass/model/shader_interface.hpp"

namespace panelscope {

class PassiveIons {
 public:
  /// Moves them by a frame, whose `lines` and `pulses` are as in a FramePlan. They follow the mean of the
  /// last two frames, so that a time lapse does not make them follow the inversion.
  void advance(const GlassModel& model, const DriveFrame& frame, std::span<const glm::vec4> lines,
               std::span<const shader::Pulse> pulses);

  /// The voltage that the ions cancel, in planes of `padded_dots / 3` triads: for each half of the glass, of
  /// the triads' first, second and third dots. The rows follow.
  [[nodiscard]] std::vector<float> volts(const Panel& panel) const;
  [[nodiscard]] static int count(const Panel& panel) { return first_row(panel) + panel.glass.rows; }

 private:
  [[nodiscard]] static int first_row(const Panel& panel) {
    return panel.halves() * padded_dots(panel.dots());
  }

  /// The columns in the order of a line's samples, and then the rows.
  std::vector<Volts> ions_v_;
  std::vector<float> last_dc_v_;
};

}  // namespace panelscope
