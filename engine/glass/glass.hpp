// The glass on the GPU: DriveFrames in, images of any view out. Calls queue work and return at once
// unless they hand back pixels.
#pragma once

#include <functional>
#include <memory>

#include "engine/base/picture.hpp"
#include "engine/glass/buffers.hpp"
#include "engine/glass/frame_plan.hpp"
#include "engine/glass/programs.hpp"
#include "engine/glass/state_copy.hpp"
#include "engine/glass/view.hpp"

namespace panelscope {

class Glass {
 public:
  /// The crystal starts at rest, with no charge.
  Glass(const gpu::Device& device, std::shared_ptr<const GlassModel> model);

  /// Crystal and charges carry over if the new glass is of the same size and kind.
  void set_model(std::shared_ptr<const GlassModel> model);
  [[nodiscard]] const GlassModel& model() const { return *model_; }
  [[nodiscard]] const gpu::Device& device() const { return device_; }
  /// Back to a cold start.
  void reset();

  void advance(const DriveFrame& frame);
  /// Until the first `draw`, frames take the pass that can draw, so that a live view has no second one to
  /// compile.
  void expect_drawing() { expects_drawing_ = true; }
  /// Runs every frame of a TFT panel through the general pass, to hold the regular one against it.
  void use_general_pass_only() { plan_.general_only = true; }
  /// How the last frame was run.
  [[nodiscard]] const FramePlan& plan() const { return plan_; }

  /// With a gain, frames lie outside simulated time and serve to find rest: the crystal turns that many times
  /// as fast, and the ions stand still.
  void hasten(std::optional<double> gain) { haste_ = gain; }
  /// The state after the last frame, and after the one before it. They wait for the device.
  [[nodiscard]] StateCopy state() { return copy_of(present_); }
  [[nodiscard]] StateCopy earlier_state() { return copy_of(1 - present_); }
  void set_states(const StateCopy& state, const StateCopy& earlier);

  /// Draws into device memory, four bytes a pixel in sRGB: RGBA, or BGRA if `blue_first`. The buffer
  /// is written by a compute shader, and holds until the next frame or image.
  const gpu::Buffer& draw(View view, const Viewport& viewport, bool blue_first);
  Picture picture(View view, const Viewport& viewport);
  /// The same in linear light, unclipped.
  FloatImage light(View view, const Viewport& viewport) { return read_floats(view, viewport, Pixels::light); }
  /// Like `light`, but a map gives its own quantity for each dot, in the unit of its `map_scale`,
  /// and `latched` gives 0 to 255.
  FloatImage values(View view, const Viewport& viewport) {
    return read_floats(view, viewport, Pixels::values);
  }

  /// Waits for all that is queued.
  void finish();
  /// The device's own time for the last finished `advance` and `draw`; 0 if it has no timestamps.
  [[nodiscard]] double advance_ms() const { return advance_ms_; }
  [[nodiscard]] double draw_ms() const { return draw_ms_; }
  /// Runs a shader that moves the bytes of one `advance` and one whole `draw` but computes nothing,
  /// and gives its time.
  double run_copy_floor();

 private:
  enum class Pixels : std::uint8_t { rgba, bgra, light, values };

  /// A part of the light view, pixel for pixel.
  struct Crop {
    std::array<std::int32_t, 2> origin;
    std::array<std::int32_t, 2> size;
    bool blue_first;
    bool operator==(const Crop&) const = default;
  };

  /// Gets some rows of an image, and the index of their first red value in the whole.
  using StripReader = std::function<void(std::size_t, std::span<const std::byte>)>;

  static std::size_t row_bytes(const Viewport& viewport, Pixels pixels);
  StateCopy copy_of(std::size_t state);
  void upload_tables(gpu::Submission& to, double frame_us);
  /// Sets the last frame's last lines aside, before the new frame's take their place.
  void record_carried_lines(gpu::Commands& commands) const;
  /// Draws some rows of an image, and leaves `commands_` open. An image's strips must come in order.
  const gpu::Buffer& record_view(View view, const Viewport& viewport, Pixels pixels, RowRun strip);
  void read(View view, const Viewport& viewport, Pixels pixels, const StripReader& take);
  FloatImage read_floats(View view, const Viewport& viewport, Pixels pixels);

  const gpu::Device& device_;
  std::shared_ptr<const GlassModel> model_;
  Programs programs_;
  std::unique_ptr<GlassBuffers> buffers_;
  gpu::Commands commands_;  ///< For all but `advance`.
  FramePlan plan_;
  /// What the tables on the device were made for.
  std::shared_ptr<const GlassModel> baked_;
  double baked_us_ = 0;
  double baked_speed_ = 1;
  std::optional<double> haste_;
  /// No frame has run since `reset`.
  bool cold_ = true;
  /// What `draw` was asked for since the last frame, and what that frame's pass drew.
  std::optional<Crop> asked_;
  std::optional<Crop> drawn_;
  bool expects_drawing_ = false;
  std::size_t present_ = 0;
  std::uint16_t rounding_ = 0;
  /// Hastened frames count on by themselves, so that they leave no mark on the frames to come.
  std::uint16_t hastened_rounding_ = 0;
  double advance_ms_ = 0;
  double draw_ms_ = 0;
};

}  // namespace panelscope
