// A controller's timing generator. It runs on the chip's own oscillator, and reads each line from the frame
// memory as its time comes, whatever the host is doing there. A frame is its lines and then its porches, and
// keeps the registers that it began with.
#pragma once

#include <functional>
#include <limits>

#include "chips/controllers/frame_memory.hpp"

namespace panelscope::chips {

struct ScanTiming {
  Picoseconds line{};
  /// Those that are read from memory, and all with the porches.
  int shown_lines = 0;
  int frame_lines = 0;
  /// Whether the polarity changes with each line, as well as with each frame.
  bool alternates = false;

  [[nodiscard]] Picoseconds frame() const { return line * frame_lines; }
};

ScanTiming scan_timing(const Registers& registers);
/// The gate of the first line, before any reversal.
int first_gate(const Registers& registers);

/// What the drivers put out in one frame.
struct ScannedFrame {
  Registers registers;
  ScanTiming timing = {};
  Picoseconds start{};
  /// Even frames start with the positive polarity.
  std::int64_t number = 0;
  /// By shown line: the gate that is on, counted from 0.
  std::vector<int> gates = {};
  /// By shown line and then by source output: its level on the ladder.
  std::vector<std::uint8_t> levels = {};

  [[nodiscard]] std::span<const std::uint8_t> levels_of(int line) const {
    const std::size_t outputs = 3 * static_cast<std::size_t>(registers.size().columns);
    return std::span(levels).subspan(line * outputs, outputs);
  }
};

class Scan {
 public:
  using Handler = std::function<void(const ScannedFrame&)>;
  static constexpr std::int64_t kEveryFrame = std::numeric_limits<std::int64_t>::max();

  /// The first frame starts at time 0. Both must outlive it.
  Scan(const Registers& registers, const FrameMemory& memory)
      : registers_(registers), memory_(memory), frame_{registers} {}

  /// It gets each frame as that ends. Of the frames that one `run_to` passes whole it gets only the last
  /// `wanted` or so, which makes a long silence cheap. Without a handler no line is read.
  void hand_frames_to(Handler handler, std::int64_t wanted = kEveryFrame);
  /// Drops the frame under way, and starts the next one at `time`.
  void restart(Picoseconds time, std::int64_t number);

  /// Reads the lines that begin before `time`, and ends the frames that are over by then.
  void run_to(Picoseconds time) {
    if (time >= due_) catch_up(time);
  }
  /// Nothing happens before this.
  [[nodiscard]] Picoseconds due() const { return due_; }
  /// Of the frame under way, or of the next if none is.
  [[nodiscard]] Picoseconds frame_end() const;
  [[nodiscard]] Picoseconds frame_start() const { return frame_.start; }
  [[nodiscard]] std::int64_t frame_number() const { return frame_.number; }

  /// The TE pin, at the time that it has run to.
  [[nodiscard]] bool tearing_signal(Picoseconds time) const;
  /// When TE next rises for a frame, from `time` on, if that is before `frame_end`.
  [[nodiscard]] std::optional<Picoseconds> next_tear(Picoseconds time) const;
  /// Falls in step with a real chip whose TE rose for a frame at `time`.
  void follow_tear(Picoseconds time);

 private:
  /// What a frame does to each line, worked out as it begins.
  struct LinePlan {
    std::array<std::array<std::uint8_t, 64>, 3> level_of_code{};
    bool blank = false, upward = false, swap_colors = false, reverse_sources = false, reverse_gates = false,
         odd_gates_first = false;
    int first_gate = 0;
    /// Without scrolling the area is empty, and outside partial mode it is the whole glass.
    int scroll_top = 0, scroll_rows = 0, scroll_position = 0;
    int first_shown = 0, last_shown = 0;
    std::uint8_t outside_level = 63;
  };

  void catch_up(Picoseconds time);
  void begin_frame();
  void plan_lines();
  void read_line(int line);
  void end_frame();
  /// Of the frame under way, or of the next if none is.
  [[nodiscard]] ScanTiming timing() const { return begun_ ? frame_.timing : scan_timing(registers_); }
  /// The line at whose start TE rises.
  [[nodiscard]] int tear_line(const ScanTiming& timing) const;
  [[nodiscard]] bool signals_tears() const {
    return registers_.modes().tearing_signal && registers_.modes().awake;
  }

  const Registers& registers_;
  const FrameMemory& memory_;
  Handler handler_;
  std::int64_t wanted_ = kEveryFrame;
  ScannedFrame frame_;
  LinePlan plan_;
  bool begun_ = false;
  Picoseconds due_{1};
};

}  // namespace panelscope::chips
