// Parallel RGB has no datasheet here: its picture must fit the glass, and its timing be steady and keep
// going.
#pragma once

#include <optional>

#include "engine/check/instant.hpp"
#include "engine/check/scan_watch.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class RgbRules {
 public:
  RgbRules(const Panel& panel, const Probe& probe)
      : probe_(probe),
        columns_(panel.glass.columns),
        rows_(panel.glass.rows),
        slack_(probe.layout ? probe.layout->slack_clocks : 0),
        watch_(panel, probe) {}

  /// Must see every instant, the first and those without power included.
  void follow_drive(const Instant& now);
  void follow(const Instant& now);
  /// Closes the line and the frame that are open, as when the power goes.
  void restart(Picoseconds time);
  /// The recording breaks off.
  void pause(Picoseconds time);
  void report(Report& report, Picoseconds end) const;

  /// Whether lines are coming.
  [[nodiscard]] bool scanning() const {
    return probe_.has(Pin::DE) ? pixels_.has_value() : line_.count.has_value();
  }

 private:
  /// Counts something from one rising edge of a sync to the next, which works for either polarity.
  struct Period {
    std::optional<std::int64_t> count;
    std::optional<std::int64_t> last;
    bool compared = false;
    /// Whether the open period, or the last, began with an edge that may have been the end of a reset.
    bool doubtful = false;
    bool last_doubtful = false;
    /// Whether such a period differed from the next.
    bool excused = false;
    Tally unsteady;
    Tally too_short;

    void tick();
    void end(Picoseconds time, int least, int slack = 0);
    /// Blames a period that has no end, if it is already far longer than the last.
    void judge_open(Picoseconds time);
  };

  /// Finds frames without VSYNC, as replay does: one ends where DE stays away for a whole line.
  struct DeFrames {
    std::optional<std::int64_t> clocks;  ///< Since DE last rose.
    std::optional<std::int64_t> line_clocks;
    std::int64_t lines = 0;
    bool begun = false;
    bool measured = false;
    std::int64_t frames = 0;
    Tally wrong_height;

    void start_line(Picoseconds time, int rows);
    void close(Picoseconds time, int rows);
  };

  void follow_vsync(const Instant& now);
  void end_idling(Picoseconds time);
  void report_closed(Report& report) const;
  /// A board may tie the syncs and rely on DE. A single change may be the end of a reset.
  [[nodiscard]] bool vsync_works() const {
    return vsync_changes_ > 1 && (!probe_.layout || probe_.layout->vsync_parts_frames);
  }

  Probe probe_;
  int columns_;
  int rows_;
  /// In clocks.
  int slack_;
  ScanWatch watch_;
  Period line_;
  Period frame_;
  DeFrames de_frames_;
  Picoseconds vsync_time_{};
  std::optional<std::int64_t> pixels_;  ///< Nothing until DE has risen.
  bool de_high_ = false;
  std::int64_t clocks_ = 0;
  /// Whether DE rose as the trace began, and whether its first line and frame were let off for that.
  bool line_may_be_reset_ = false;
  bool excused_line_ = false;
  bool excused_frame_ = false;
  std::int64_t picture_lines_ = 0;
  std::int64_t picture_lines_since_hsync_ = 0;
  bool hsync_seen_ = false;
  bool vsync_seen_ = false;
  bool frame_begun_ = false;
  std::int64_t vsync_changes_ = 0;
  /// Clocks with the drive on since VSYNC or DE last changed.
  std::int64_t blank_clocks_ = 0;
  /// Since HSYNC or DE last changed; nothing before the first line, and with the drive off.
  std::optional<Picoseconds> idle_since_;
  std::int64_t idle_clocks_ = 0;

  std::int64_t frames_ = 0;       ///< By DE and VSYNC.
  std::int64_t sync_frames_ = 0;  ///< From one rise of VSYNC to the next.
  /// Levels of VSYNC that are long enough to hold a picture. They count the frames at the ends too.
  std::int64_t long_levels_ = 0;
  std::int64_t lines_in_level_ = 0;
  bool vsync_among_lines_ = false;
  std::int64_t blank_frames_first_ = 0;
  Tally wrong_width_;
  Tally wrong_height_;
  Tally no_lines_;
  Tally no_vsync_;
};

}  // namespace panelscope::check
