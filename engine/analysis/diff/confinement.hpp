// Which part of a panel a difference between two of its frames is confined to.
#pragma once

#include "engine/analysis/diff/diff.hpp"
#include "engine/glass/view.hpp"

namespace panelscope {

struct Confinement {
  enum class Kind : std::uint8_t { source_chip, source_output, gate_driver, row, color, polarity };
  static constexpr Names<Kind, 6> kKindNames{
      {"source_chip", "source_output", "gate_driver", "row", "color", "polarity"}};

  Kind kind = Kind::source_chip;
  /// From 1, as `faults` counts; red is 1. A polarity has none, since the sign changes with each frame.
  std::optional<int> number;
  /// "source chip 4 (x 384 to 511)".
  std::string text;
  /// Of the squared difference. Coupling and rounding carry a little of any fault beyond its place.
  double share = 1;
};

/// Whether a frame of this size shows the whole of the panel, at any scale.
bool shows_panel(const Region& frame, const Panel& panel);

/// The narrowest parts that hold nearly all of what is beyond the tolerance, where chance does not explain
/// that. Empty if there are none, or if the frames do not show the panel. A part that has most of the glass
/// or of its light holds most of any difference, so it is named only with `fault_known`.
std::vector<Confinement> find_confinements(const FramePair& frames, const Panel& panel, View view,
                                           bool fault_known);

Fact confinement_fact(const Confinement& confinement);

}  // namespace panelscope
