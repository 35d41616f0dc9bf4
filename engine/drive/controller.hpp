// The built-in timing controller: turns pictures into the waveform that a module needs.
#pragma once

#include <memory>

#include "engine/base/picture.hpp"
#include "engine/drive/inversion.hpp"
#include "engine/drive/module.hpp"
#include "engine/drive/schedule.hpp"

namespace panelscope {

enum class DrivePath : std::uint8_t { line, pin };
constexpr Names<DrivePath, 2> kDrivePathNames{{"line", "pin"}};

class Controller {
 public:
  virtual ~Controller() = default;

  /// Sends a frame, every clock edge of it. `frame` sets the phase of inversion and dithering; time
  /// simply runs on from the last call.
  void send_pins(const Picture& picture, std::int64_t frame, PinSink& sink) {
    send(picture, frame, sink, nullptr);
  }
  /// Sends the same frame with each line's data in one piece.
  void send_lines(const Picture& picture, std::int64_t frame, Module& module) {
    send(picture, frame, module, &module);
  }

  /// When the row drivers will take the next frame's start pulse. Nothing that the glass can see
  /// changes between the last frame sent and then.
  [[nodiscard]] Picoseconds next_frame_time() const {
    return line_start_ + schedule_.clock_period * row_shift_slot();
  }

 protected:
  Controller(const Panel& panel, const Schedule& schedule);

  /// A line is `line_clocks` slots of one clock each. Control pins change at the start of a slot.
  struct Change {
    int slot;
    Pin pin;
    bool level;
  };
  struct Line {
    std::int64_t frame;
    int index;  ///< From the start pulse.
    int row;    ///< Of the picture, or of its upper half.
    bool polarity;
  };

  /// What `prepare` gets for a frame's picture, which holds until the next call.
  virtual const Picture& begin_frame(const Picture& picture, std::int64_t /*frame*/) { return picture; }
  /// Works out a line's data, which holds until the next call.
  virtual LineData prepare(const Picture& picture, const Line& line) = 0;
  virtual void add_changes(const Line& line, std::vector<Change>& changes) const = 0;
  /// Sends the clock edges and data of the slots from `first` up to `end`.
  virtual void send_clocks(int first, int end, PinSink& sink) = 0;
  /// The slot at whose start the row drivers move on.
  [[nodiscard]] virtual int row_shift_slot() const = 0;

  [[nodiscard]] Picoseconds slot_time(int slot) const { return line_start_ + schedule_.clock_period * slot; }
  /// Whether data must be sent from the right, to undo a left shift.
  [[nodiscard]] bool sends_backward() const {
    return panel_.timing.correct_direction && !panel_.shifts_right();
  }

  Panel panel_;
  Schedule schedule_;
  PinLevels levels_;

 private:
  void send(const Picture& given, std::int64_t frame, PinSink& sink, Module* line_path);
  const Picture& in_dot_order(const Picture& picture);

  Picoseconds line_start_{};
  std::vector<Change> changes_;
  /// The picture in the order of the dots, for a filter that starts with blue.
  Picture blue_first_;
};

}  // namespace panelscope
