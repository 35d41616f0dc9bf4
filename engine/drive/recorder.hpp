// Collects what a module's chips do into DriveFrames.
#pragma once

#include <optional>
#include <span>
#include <utility>

#include "engine/drive/drive_frame.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

/// The sizes of a sample and of a line in this panel's frames.
int sample_bytes(const Panel& panel);
int line_bytes(const Panel& panel);
/// The most line periods that a frame of this panel can hold; a longer frame is split.
int max_lines(const Panel& panel);
/// The most pulses that a frame can hold.
int max_pulses(const Panel& panel);

class Recorder {
 public:
  explicit Recorder(const Panel& panel);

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
