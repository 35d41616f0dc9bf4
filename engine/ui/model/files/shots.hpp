// Pictures and clips of the glass, each to the first free panelscope-NNNN file in the working folder.
#pragma once

#include "engine/emulator/capture.hpp"
#include "engine/ui/model/playback.hpp"
#include "engine/ui/model/requests.hpp"

namespace panelscope::ui {

class Shots {
 public:
  static constexpr int kMostFrames = 36'000;

  Shots(Playback& playback, Requests& requests, const Look& look)
      : playback_(playback), requests_(requests), look_(look) {}

  // These are requests.
  /// The chosen view of the whole glass, as a PNG.
  void capture();
  /// The next `clip_frames` frames of that view, as Y4M video. A paused panel is stepped through them.
  void record();

  /// To be called after each frame.
  void take_frame();
  /// Ends the clip, and keeps the frames that it has.
  void stop();

  [[nodiscard]] bool recording() const { return clip_.has_value(); }
  /// From 0 to 1.
  [[nodiscard]] double progress() const { return clip_ ? 1.0 * clip_->frames / clip_->wanted : 0; }

  int clip_frames = 120;

 private:
  struct Clip {
    Clip(std::filesystem::path file, View view, const Panel::Glass& size, int count)
        : path(std::move(file)), video(path, {.view = view}, 8), glass(size), wanted(count) {}

    std::filesystem::path path;
    VideoFile video;
    Panel::Glass glass;
    int wanted;
    int frames = 0;
  };

  Playback& playback_;
  Requests& requests_;
  const Look& look_;
  std::optional<Clip> clip_;
};

}  // namespace panelscope::ui
