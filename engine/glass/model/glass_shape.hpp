// What decides the sizes of a back end's memory.
#pragma once

#include "engine/glass/model/model.hpp"
#include "engine/glass/model/shader_interface.hpp"

namespace panelscope {

static_assert(static_cast<int>(ColorFilter::stripe) == shader::kStripe &&
              static_cast<int>(ColorFilter::delta) == shader::kDelta &&
              static_cast<int>(ColorFilter::none) == shader::kMono &&
              static_cast<int>(ColorFilter::bgr) == shader::kBgr);

struct GlassShape {
  explicit GlassShape(const GlassModel& model);

  std::size_t columns, rows, triads, halves, bytes_a_line, lines, pulses, levels;
  /// The records that a plan has for them.
  std::size_t ions;
  bool passive;

  /// The room for a frame's lines is followed by that for the last frame's last, which ends here.
  [[nodiscard]] std::size_t carried_end() const { return lines + (passive ? 0 : shader::kMostCarriedLines); }
  [[nodiscard]] bool holds_state_of(const GlassShape& other) const {
    return triads == other.triads && rows == other.rows && passive == other.passive;
  }
  bool operator==(const GlassShape&) const = default;
};

}  // namespace panelscope
