// The polarity that an inversion scheme gives each line: in the built-in controller, and in a module that
// has to make its own because nothing drives its FR or REV.
#pragma once

#include <cstdint>

#include "engine/drive/drive_frame.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// The polarity that an inversion scheme gives a row in a frame.
bool scheme_polarity(const Panel::Timing& timing, std::int64_t frame, int row);

/// A number of frames after which inversion, dithering and frame-rate greys all repeat.
constexpr int phase_cycle(const Panel::Timing& timing) { return 8 * (timing.gray_levels - 1); }

/// The scheme counts from the line that writes the first row, which is known only once that row is off again.
/// So a module gives a frame its polarities as it ends it. They reach only the outputs, and no latch.
class PolarityGenerator {
 public:
  /// With `keeps_time` it counts on through frames that a gap in the recording hides, as it must where the
  /// data has a polarity of its own.
  PolarityGenerator(const Panel& panel, bool keeps_time);

  /// After a gap, or at first: the module's time 0 is `origin` on the trace's clock.
  void resume_at(Picoseconds origin);
  /// For a frame that began at `start` on the module's clock.
  void drive(DriveFrame& frame, Picoseconds start);

 private:
  std::int64_t next_number(Picoseconds start, Picoseconds duration);

  Panel::Timing timing_;
  int precharge_lines_;
  bool keeps_time_;
  bool resumed_ = false;
  std::int64_t numbers_ = 0;
  Picoseconds origin_{};
  Picoseconds last_start_{};
  Picoseconds longest_frame_{};
};

}  // namespace panelscope
