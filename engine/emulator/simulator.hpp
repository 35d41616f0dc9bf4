// A panel that runs: the built-in controller, the chips and the glass, one frame at a time.
#pragma once

#include <functional>

#include "engine/glass/glass.hpp"
#include "engine/media/source/picture_source.hpp"
#include "engine/modules/picture_drive.hpp"

namespace panelscope {

/// The size and rate at which a panel takes pictures.
PictureFormat picture_format(const Panel& panel);

class Simulator {
 public:
  Simulator(const Backend& backend, const Panel& panel, DrivePath path = DrivePath::line);

  /// Goes on with other settings. The crystal keeps its state if the glass is of the same size and
  /// kind. If it throws, nothing has changed. The cell is taken from `solved` if it fits.
  void set_panel(const Panel& panel, const GlassModel* solved = nullptr);
  void set_path(DrivePath path);
  /// Back to a cold start at frame 0.
  void reset();

  /// Sends a picture of the panel's size through the built-in controller.
  void step(const Picture& picture);
  /// Shows a frame that other chips made. It must hold until the next step.
  void step(const DriveFrame& frame);
  void step(std::shared_ptr<const DriveFrame> frame);
  /// Makes the picture `frames` steps from now start the cycle of inversion, dithering and greys.
  void start_cycle_in(int frames);
  /// Repeats a picture; by default until the crystal is at rest. False if that was not reached.
  bool settle(const Picture& picture, std::optional<int> frames = std::nullopt);
  /// Brings the glass to rest under a drive that repeats. `step(left)` must run the frame that lies `left`
  /// frames before the one to follow; `left` counts down to 1, at first from the model's `settle_frames` and
  /// then, while the crystal still moves, again from other even numbers. `period` is the number of frames in
  /// which the input repeats; without it, one is looked for. False if rest was not reached. See settler.hpp.
  bool settle(const std::function<void(int left)>& step, std::optional<std::int64_t> period = std::nullopt);
  /// Whether the last settling ended short of rest.
  [[nodiscard]] bool missed_rest() const { return missed_rest_; }
  /// What a user should know of the glass, and of the last settling if it did not reach rest.
  [[nodiscard]] std::vector<std::string> notes() const;

  /// What a step has shown.
  struct Step {
    const DriveFrame& frame;
    /// Null for a frame that other chips made.
    const Picture* picture;
  };
  using Watcher = std::function<void(const Step&)>;
  /// Watching lasts as long as this does.
  using Watch = std::shared_ptr<const Watcher>;
  /// Has `watcher` called after each step, after those that came before it. It may throw.
  [[nodiscard]] Watch watch(Watcher watcher);

  /// The image that will be asked for after the steps from now on; see FrameOptions.
  void set_screen(const std::optional<ScreenRequest>& screen) { options_.screen = screen; }

  [[nodiscard]] const Panel& panel() const { return model_->panel; }
  [[nodiscard]] const std::shared_ptr<const GlassModel>& model() const { return model_; }
  [[nodiscard]] DrivePath path() const { return path_; }
  [[nodiscard]] Glass& glass() { return *glass_; }
  /// Frames so far, settling included.
  [[nodiscard]] std::int64_t frames() const { return frames_; }
  /// The number that the controller gave the last picture, in the cycle of inversion and greys.
  [[nodiscard]] std::int64_t last_phase() const { return frames_ - 1 + phase_offset_; }
  /// Null before the first step, and from a change of settings to the next step.
  [[nodiscard]] const DriveFrame* last_frame() const { return last_frame_; }
  /// The time that the controller and the chips took over the last picture.
  [[nodiscard]] double chips_ms() const { return chips_ms_; }
  /// The time for which the last step waited for the glass. A back end that queues its work takes little.
  [[nodiscard]] double glass_ms() const { return glass_ms_; }

 private:
  friend class Settler;

  void show(const Step& step);

  std::shared_ptr<const GlassModel> model_;
  DrivePath path_;
  PictureDrive drive_;
  std::unique_ptr<Glass> glass_;
  FrameOptions options_;
  std::vector<std::weak_ptr<const Watcher>> watchers_;
  const DriveFrame* last_frame_ = nullptr;
  std::shared_ptr<const DriveFrame> shared_frame_;
  std::int64_t frames_ = 0;
  std::int64_t phase_offset_ = 0;
  double chips_ms_ = 0;
  double glass_ms_ = 0;
  /// Whether the last frame came from the built-in controller.
  bool shows_picture_ = false;
  /// While this is set, it gets a hash of each picture or frame that is given.
  std::vector<std::uint64_t>* input_hashes_ = nullptr;
  bool missed_rest_ = false;
};

}  // namespace panelscope
