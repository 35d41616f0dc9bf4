// A trace's frames, one at a time. A thread reads a little ahead, so that a stalled pipe stops no one.
#pragma once

#include <chrono>
#include <memory>
#include <thread>

#include "engine/drive/drive_frame.hpp"
#include "engine/panel/panel.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope {

/// Whether a trace can be read a second time, as a pipe cannot.
bool can_reread(const std::string& path);

class TracePlayer {
 public:
  using Frame = std::shared_ptr<const DriveFrame>;

  /// Throws Error if the trace cannot be opened or its pins found.
  TracePlayer(const std::string& path, const Panel& panel, const TraceOptions& options, bool loop);
  TracePlayer(const TracePlayer&) = delete;
  TracePlayer& operator=(const TracePlayer&) = delete;
  ~TracePlayer();

  /// Waits no longer than this for `next` to have its answer.
  [[nodiscard]] bool ready(std::chrono::milliseconds patience) const;
  /// Throws Error where the trace breaks off or has no more frames.
  Frame next();
  /// The frame to show `before` frames ahead of the first, to settle on its picture without false DC.
  /// On an STN that picture is the opening frames, whose bits make its greys. Only before `next`.
  Frame lead_in(int before);
  /// What a user should know of the frames given so far. With `ahead`, it waits for the next one too.
  [[nodiscard]] std::vector<std::string> notes(bool ahead) const;

 private:
  class Shared;
  std::shared_ptr<Shared> shared_;
  std::thread thread_;
  std::vector<std::string> notes_;
  std::vector<Frame> lead_in_;
};

}  // namespace panelscope
