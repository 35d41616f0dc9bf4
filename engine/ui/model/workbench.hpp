// All that the window is doing, put together from its parts. Only the frame loop, the keys and the overlay's
// frame see the whole; a view takes the parts that it shows.
#pragma once

#include <functional>
#include <memory>

#include "engine/ui/model/files/shots.hpp"
#include "engine/ui/model/frame_times.hpp"
#include "engine/ui/model/inspection/inspection.hpp"
#include "engine/ui/model/jobs.hpp"
#include "engine/ui/model/subject.hpp"
#include "engine/ui/model/trace/logic_analyser.hpp"

namespace panelscope::ui {

struct LiveOptions {
  PanelOrigin origin;
  std::string input{kDemoInput};
  View view = View::light;
  DrivePath path = DrivePath::line;
  DeviceChoice device = {};
  TraceOptions trace = {};
  /// The number of the tab to start on.
  std::optional<std::size_t> tab = std::nullopt;
  std::optional<Comparison::Against> compare = std::nullopt;
  /// B of a comparison to start in, where that is the same module with another start-up sequence.
  std::optional<Panel> compare_with = std::nullopt;
  /// The running program that `input` names, if it is to be taken live.
  std::shared_ptr<live::Feed> feed = nullptr;
  /// Of the last run; nothing starts the window as on the first.
  Memory memory = {};
  /// A time before any of the files was read.
  FileWatch::Time read_at = FileWatch::Time::max();
};

/// Throws Error if it cannot be read.
OwnInput first_input(const LiveOptions& options);

struct Workbench {
  /// Brings the glass to where `input` starts, as `first_input` gives it. `wake` makes a paused window draw
  /// again, and any thread may call it.
  Workbench(const Backend& backend, const LiveOptions& options, const OwnInput& input,
            const std::function<void()>& wake = {});

  Look look;
  Navigation navigation;
  TypedText typed;
  FrameTimes times;
  Requests requests;
  Playback playback;
  PanelEditor editor;
  Shelf shelf;
  Dialogs dialogs;
  Subject subject;
  Jobs jobs;
  Shots shots;
  Inspection inspection;
  TraceStudy study;
  LogicAnalyser logic;

  /// With what threads have finished meanwhile.
  void apply_requests();
  void settle_some();
  /// Whether something is under way that those two must finish.
  [[nodiscard]] bool busy() const {
    return jobs.running() != nullptr || editor.solving() || playback.settling();
  }
  /// Runs the next frame, as `Playback::advance`, and then all that waits for one.
  void advance(const std::optional<ScreenRequest>& screen = std::nullopt);
  /// A click that was no drag, in panel pixels.
  void click_glass(Point place);
  /// Pauses a trace on the frame of that instant, with the probe on the row that is written then, and shows
  /// the instant in the logic view.
  void go_to(const Sight& sight);
  // These are requests, and ask what they must.
  void browse();
  void quit();

 private:
  void probe_row_at(Picoseconds time);

  /// The instant whose row the probe goes to, once its frame is there.
  std::optional<Picoseconds> probe_time_;
};

}  // namespace panelscope::ui
