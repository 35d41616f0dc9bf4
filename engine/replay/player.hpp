// A trace's frames, one at a time. A thread reads a little ahead, so that a stalled pipe stops no one.
#pragma once

#include <chrono>
#include <memory>
#include <thread>

#include "engine/base/time_span.hpp"
#include "engine/drive/drive_frame.hpp"
#include "engine/panel/panel.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope {

class TracePlayer {
 public:
  using Frame = std::shared_ptr<const DriveFrame>;

  struct Options {
    /// Whether the trace starts again at its end.
    bool loop = false;
    /// Whether `hash` is wanted.
    bool hashed = false;
  };

  /// Throws Error if the trace cannot be opened or its pins found.
  TracePlayer(const std::string& path, const Panel& panel, const TraceOptions& trace, Options options);
  TracePlayer(const TracePlayer&) = delete;
  TracePlayer& operator=(const TracePlayer&) = delete;
  ~TracePlayer();

  /// Waits no longer than this for `next` to have its answer.
  [[nodiscard]] bool ready(std::chrono::milliseconds patience) const;
  /// Throws Error where the trace breaks off or has no more frames.
  Frame next();
  /// The frames that `next` will give first: on an STN enough for a cycle of frame-rate greys, else two.
  /// It waits for the first, and throws as `next` does. Unless it `waits`, it soon gives up on the others.
  [[nodiscard]] std::vector<Frame> opening_frames(bool waits) const;
  /// Whether `next` gives a frame that only prepares the glass for those that were asked for. It waits for
  /// it.
  [[nodiscard]] bool history_is_next() const;
  /// Whether every frame of the trace has been given. It waits for the next one.
  [[nodiscard]] bool beyond_end() const;
  /// Of the pin changes up to the end of the last frame given.
  [[nodiscard]] std::uint64_t hash() const { return hash_; }
  /// Where the last frame given lies in the trace.
  [[nodiscard]] std::optional<TimeSpan> span() const { return span_; }
  /// What a user should know of the frames given so far. With `ahead`, it waits for the next one too.
  [[nodiscard]] std::vector<std::string> notes(bool ahead) const;

 private:
  class Shared;
  std::shared_ptr<Shared> shared_;
  std::thread thread_;
  std::vector<std::string> notes_;
  std::uint64_t hash_ = 0;
  std::optional<TimeSpan> span_;
};

}  // namespace panelscope
