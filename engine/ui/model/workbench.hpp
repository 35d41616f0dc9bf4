// All that the window is doing, put together from its parts. Only the frame loop, the keys and the overlay's
// frame see the whole; a view takes the parts that it shows.
#pragma once

#include <functional>
#include <memory>

#include "engine/ui/model/frame_times.hpp"
#include "engine/ui/model/inspection/inspection.hpp"
#include "engine/ui/model/jobs.hpp"
#include "engine/ui/model/subject.hpp"

namespace panelscope::ui {

struct LiveOptions {
  Panel panel;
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
};

struct Workbench {
  /// Brings the glass to where `input`, which `options` name, starts. `wake` makes a paused window draw
  /// again, and any thread may call it.
  Workbench(const Backend& backend, const LiveOptions& options, std::unique_ptr<Input> input,
            const std::function<void()>& wake = {});

  Look look;
  Navigation navigation;
  TypedText typed;
  FrameTimes times;
  Requests requests;
  Playback playback;
  PanelEditor editor;
  Subject subject;
  Jobs jobs;
  Inspection inspection;

  /// With what threads have finished meanwhile.
  void apply_requests();
  void settle_some();
  /// Whether something is under way that those two must finish.
  [[nodiscard]] bool busy() const {
    return jobs.running() != nullptr || editor.solving() || playback.settling();
  }
  /// A click that was no drag, in panel pixels.
  void click_glass(Point place);
};

}  // namespace panelscope::ui
