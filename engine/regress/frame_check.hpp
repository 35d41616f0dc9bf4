// One frame of a case against its baseline.
#pragma once

#include "engine/regress/result.hpp"

namespace panelscope::regress {

struct FrameCheck {
  /// A baseline that is missing or cannot be read is a finding.
  FrameCheck(const Case& one, const Panel& panel, const RecordedFrame& current,
             const std::filesystem::path& file);

  std::optional<RecordedFrame> baseline;
  Comparison comparison;
  /// Whether there is a baseline of the same size.
  bool compared = false;
  /// Empty if the frame passes.
  std::string finding;

  /// Larger for the frame that a report should show.
  using Badness = std::tuple<bool, std::int64_t, double>;
  [[nodiscard]] Badness badness() const {
    return {!finding.empty(), comparison.difference.differing_pixels, comparison.difference.max_difference};
  }
  /// The arguments are those that it was made with.
  [[nodiscard]] Exhibit exhibit(const Case& one, const RecordedFrame& current,
                                const std::filesystem::path& file) const;
};

}  // namespace panelscope::regress
