// The logic view's record of one frame, the part of it that shows, and its two cursors.
#pragma once

#include <variant>

#include "engine/ui/model/trace/interval.hpp"
#include "engine/ui/model/trace/trace_study.hpp"

namespace panelscope::ui {

/// An instant of a trace that the user wants to see.
struct Sight {
  Picoseconds time{};
  /// What is broken there; both are empty if nothing is.
  std::string rule = {};
  std::string pin = {};
};

class LogicAnalyser {
 public:
  /// `wake` is called from a thread that has a result.
  LogicAnalyser(const Playback& playback, TraceStudy& study, const std::function<void()>& wake)
      : playback_(playback), study_(study), record_(wake) {}

  /// The record stands still while the panel runs. It is made again when the panel or the input changes, and
  /// for each frame of a paused trace. The window goes to `row` or to the picked command when that changes. A
  /// trace must be a file.
  const Pending<PinRecord>& follow(int row);
  /// Whether a record is still to come.
  bool poll();

  /// Of the frame that is now on the glass.
  void record_again() {
    source_ = {};
    frame_ = playback_.input().trace_span();
  }
  void show_frame() { wanted_ = WholeFrame{}; }
  /// The probe's row, or on a bus the picked command.
  void show_detail() { wanted_ = Detail{}; }
  /// `frame` is the one that the glass goes to. A broken rule gets the cursors on its two edges.
  void show(const Sight& sight, std::optional<TimeSpan> frame);
  /// The probe has moved to this row, and the window is not to follow it.
  void stay_despite(int row) { row_ = row; }

  TimeSpan window;
  std::array<std::optional<Cursor>, 2> cursors;
  /// The cursor that the mouse is dragging.
  std::optional<std::size_t> dragged;

 private:
  struct WholeFrame {};
  struct Detail {};

  [[nodiscard]] Picoseconds usual_frame() const;
  void follow_trace();
  bool start_record();
  void move_window(const PinRecord& record);
  void frame_sight(const PinRecord& record, const Sight& sight);

  const Playback& playback_;
  TraceStudy& study_;
  Pending<PinRecord> record_;
  StudySource source_;
  std::string input_;
  /// Of a trace: the frame to record, the one that was recorded, and the last one that was seen on the glass.
  std::optional<TimeSpan> frame_;
  std::optional<TimeSpan> recorded_frame_;
  std::optional<TimeSpan> seen_frame_;
  int row_ = -1;
  std::optional<Picoseconds> command_;
  /// Where the window goes once the record is there.
  std::variant<std::monostate, WholeFrame, Detail, Sight> wanted_;
};

}  // namespace panelscope::ui
