// A DriveFrame's lines and pulses, in the form that the shaders read.
#pragma once

#include "engine/glass/model.hpp"
#include "engine/glass/shader_interface.hpp"

namespace panelscope {

/// Made anew for each frame, in the same memory.
class FramePlan {
 public:
  void make(const GlassModel& model, const DriveFrame& frame);

  /// A record for each line, and then the time that has passed at the start of each band of lines.
  std::vector<shader::Vec4> lines;
  /// The first pulse of each row, and then the further ones.
  std::vector<shader::Pulse> pulses;
  int line_count = 0;
  int band_count = 0;
  /// Whether shaders/active_regular.comp can run the frame.
  bool regular = false;
  /// The most steps of the columns that reach a pixel in one pulse.
  int steps = 1;

 private:
  void add_lines(const GlassModel& model, const DriveFrame& frame);
  void add_pulse(int row, shader::Pulse pulse);
  void add_active_pulses(const GlassModel& model, const DriveFrame& frame);
  void add_passive_pulses(const DriveFrame& frame);
  [[nodiscard]] bool is_regular(const GlassModel& model, const DriveFrame& frame) const;

  std::vector<std::uint16_t> last_pulse_;  ///< By row.
};

}  // namespace panelscope
