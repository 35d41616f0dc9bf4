// Parallel RGB has no datasheet here: its picture must fit the glass and its timing must be steady.
#pragma once

#include <optional>

#include "engine/check/instant.hpp"
#include "engine/check/report.hpp"

namespace panelscope::check {

class RgbRules {
 public:
  RgbRules(const Panel& panel, const Probe& probe)
      : probe_(probe), columns_(panel.glass.columns), rows_(panel.glass.rows) {}

  void follow(const Instant& now);
  void report(Report& report) const;

 private:
  /// Counts something from one rising edge of a sync to the next, which works for either polarity.
  struct Period {
    std::optional<std::int64_t> count;
    std::optional<std::int64_t> last;
    Tally unsteady;
    Tally too_short;

    void tick();
    void end(Picoseconds time, int least);
  };

  Probe probe_;
  int columns_;
  int rows_;
  Period line_;
  Period frame_;
  std::optional<std::int64_t> pixels_;  ///< Nothing until DE has risen.
  std::int64_t picture_lines_ = 0;
  bool hsync_seen_ = false;
  bool frame_begun_ = false;
  std::int64_t frames_ = 0;
  std::int64_t sync_frames_ = 0;
  Tally wrong_width_;
  Tally wrong_height_;
};

}  // namespace panelscope::check
