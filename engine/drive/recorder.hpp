// Collects what a module's chips do into DriveFrames.
#pragma once

#include <optional>
#include <span>
#include <utility>

#include "engine/drive/drive_frame.hpp"
#include "engine/drive/inversion.hpp"
#include "engine/drive/schedule.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// The sizes of a panel's DriveFrames.
struct FrameLayout {
  FrameLayout(const Panel& panel, const Schedule& schedule, int bytes_a_sample);

  int sample_bytes;
  int line_bytes;
  /// The most line periods and pulses that a frame can hold; a longer frame is split.
  int max_lines;
  int max_pulses;
};

class Recorder {
 public:
  /// `own_polarity`, unless it is null, takes the place of the polarity that `add_line` is given. It must
  /// outlive the recorder.
  Recorder(const Panel& panel, const FrameLayout& layout, PolarityGenerator* own_polarity);

  /// They hold for the frame under way, and those that follow.
  void set_voltages(DriveVoltages voltages) {
    building_.voltages = std::make_shared<const DriveVoltages>(std::move(voltages));
  }

  /// Starts a line period. The caller fills the samples of each half.
  std::span<std::uint8_t> add_line(Picoseconds time, bool polarity, bool enabled);
  /// Ends the time for which the outputs of the current line float.
  void drive_outputs(Picoseconds time);
  void set_rows(Picoseconds time, std::span<const int> rows);

  /// Ends the frame at `time` and starts the next. What comes before the first cut is dropped.
  void cut(Picoseconds time);
  /// The frame that the last cut finished, once. It holds until the next cut.
  const DriveFrame* take_frame() { return std::exchange(ready_, false) ? &finished_ : nullptr; }
  [[nodiscard]] bool frame_ready() const { return ready_; }

 private:
  void end_pulse(int row, Picoseconds on, Picoseconds off);
  void make_room(Picoseconds time);

  struct OpenPulse {
    int row;
    Picoseconds on;
  };

  std::size_t max_lines_;
  std::size_t max_pulses_;
  std::size_t rows_;
  PolarityGenerator* own_polarity_;
  DriveFrame building_;
  DriveFrame finished_;
  std::vector<OpenPulse> open_;
  std::vector<OpenPulse> still_open_;
  Picoseconds frame_start_{};
  std::optional<bool> last_polarity_;
  bool begun_ = false;
  bool ready_ = false;
};

}  // namespace panelscope
