// A DriveFrame's lines and pulses, in the form that the back ends read.
#pragma once

#include "engine/glass/model/model.hpp"
#include "engine/glass/model/passive_ions.hpp"
#include "engine/glass/model/shader_interface.hpp"

namespace panelscope {

/// Rows that lie together.
struct RowRun {
  int first = 0;
  int count = 0;
};

/// Made anew for each frame, in the same memory.
class FramePlan {
 public:
  /// The frame is taken to follow the one that the plan was last made for. In one that is `hastened`, ions
  /// stand still.
  void make(const GlassModel& model, const DriveFrame& frame, bool hastened = false);
  /// The next frame follows none: the columns have settled as it begins, and a passive matrix has no ions.
  void forget() {
    line_count = 0;
    ions_ = {};
  }

  /// A record for each line, and then the time that has passed at the start of each band of lines. On a
  /// passive matrix `PassiveIons::volts` follow, four to a record.
  std::vector<glm::vec4> lines;
  [[nodiscard]] const float* ions() const { return &lines[line_count + band_count + 1].x; }
  /// The first pulse of each row, then the further ones, and from `strip_pulses` on the one that
  /// the regular pass takes for the last row of each strip.
  std::vector<shader::Pulse> pulses;
  int strip_pulses = 0;
  int line_count = 0;
  int band_count = 0;
  /// Whether the regular pass runs the frame.
  bool regular = false;
  /// The most steps of the columns that reach a pixel in one of its pulses.
  int steps = 1;
  /// The rows that the general pass runs: all, or those that depart from a regular scan.
  std::vector<RowRun> general_rows;

  /// The lines of the last frame that this one's first pulses still feel. They end before its last line,
  /// which is this frame's line 0.
  struct Carried {
    int first_line = 0;
    int count = 0;
    float frame_us = 0;
    std::vector<RowRun> rows;  ///< That feel them.
  };
  Carried carried;

 private:
  void add_lines(const GlassModel& model, const DriveFrame& frame);
  void add_pulse(int row, shader::Pulse pulse);
  void add_active_pulses(const GlassModel& model, const DriveFrame& frame);
  void add_passive_pulses(const DriveFrame& frame);
  void add_ions(const Panel& panel);
  void carry_lines(const GlassModel& model, const DriveFrame& frame, int earlier_line_count);
  /// Plans the regular pass if the scan allows it.
  bool plan_regular(const GlassModel& model, const DriveFrame& frame);

  std::vector<std::uint16_t> last_pulse_;  ///< By row.
  std::vector<glm::vec4> earlier_lines_;
  float frame_us_ = 0;
  PassiveIons ions_;
};

}  // namespace panelscope
