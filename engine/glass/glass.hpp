// The glass, whichever back end runs it: DriveFrames in, images of any view out. A back end may queue its
// work and return at once, unless a call hands back pixels or state.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/picture.hpp"
#include "engine/glass/model/frame_plan.hpp"
#include "engine/glass/state_copy.hpp"
#include "engine/glass/view.hpp"

namespace panelscope {

/// An image for the window: four bytes a pixel in sRGB, RGBA or else BGRA.
struct ScreenRequest {
  View view = View::light;
  Viewport viewport = {};
  bool blue_first = false;

  bool operator==(const ScreenRequest&) const = default;
};

/// Such an image, wherever its maker keeps it.
class ScreenImage {
 public:
  virtual ~ScreenImage() = default;
  /// Empty if it lies where the host cannot read it. Waits until it is drawn.
  [[nodiscard]] virtual std::span<const std::byte> host_bytes() const = 0;
};

struct HostImage final : ScreenImage {
  std::vector<std::uint32_t> pixels;

  [[nodiscard]] std::span<const std::byte> host_bytes() const override {
    return std::as_bytes(std::span(pixels));
  }
};

struct FrameOptions {
  /// With a gain, the frame lies outside simulated time and serves to find rest: the crystal turns that many
  /// times as fast, and the ions stand still.
  std::optional<double> haste = std::nullopt;
  /// The image that `draw` is likely to be asked for next, which a back end may make on its way.
  std::optional<ScreenRequest> screen = std::nullopt;
};

/// The crystal starts at rest, with no charge.
class Glass {
 public:
  virtual ~Glass() = default;

  /// Crystal and charges carry over if the new glass is of the same size and kind.
  virtual void set_model(std::shared_ptr<const GlassModel> model) = 0;
  [[nodiscard]] const GlassModel& model() const { return *model_; }
  /// That of its Backend.
  [[nodiscard]] virtual const std::string& device_name() const = 0;
  /// Back to a cold start.
  virtual void reset() = 0;

  void advance(const DriveFrame& frame, const FrameOptions& options = {}) {
    plan_.make(*model_, frame, options.haste.has_value());
    run(frame, plan_, options);
  }
  /// The back end's share of `advance`.
  virtual void run(const DriveFrame& frame, const FramePlan& plan, const FrameOptions& options) = 0;
  /// How `advance` ran the last frame.
  [[nodiscard]] const FramePlan& plan() const { return plan_; }

  /// The state after the last frame, and after the one before it.
  [[nodiscard]] virtual StateCopy state() = 0;
  [[nodiscard]] virtual StateCopy earlier_state() = 0;
  /// They must come from glass of this back end.
  virtual void set_states(const StateCopy& state, const StateCopy& earlier) = 0;

  /// The image holds until the next frame or image.
  virtual const ScreenImage& draw(const ScreenRequest& request) = 0;
  /// The same pixels where the host can read them, wherever the back end draws.
  virtual std::span<const std::uint32_t> draw_for_host(const ScreenRequest& request) = 0;
  virtual Picture picture(View view, const Viewport& viewport) = 0;
  /// The same in linear light, unclipped.
  virtual FloatImage light(View view, const Viewport& viewport) = 0;
  /// Like `light`, but a map gives its own quantity for each dot, in the unit of its `map_scale`, and
  /// `latched` gives 0 to 255.
  virtual FloatImage values(View view, const Viewport& viewport) = 0;

  /// Waits for all that is queued.
  virtual void finish() = 0;
  /// The back end's own time for the last finished `advance` and `draw`; 0 if it cannot tell.
  [[nodiscard]] virtual double advance_ms() const = 0;
  [[nodiscard]] virtual double draw_ms() const = 0;
  /// Moves the bytes of one `advance` and one whole `draw` but computes nothing, and gives the time for that.
  virtual double run_copy_floor() = 0;

 protected:
  explicit Glass(std::shared_ptr<const GlassModel> model) : model_(std::move(model)) {}

  std::shared_ptr<const GlassModel> model_;
  FramePlan plan_;
};

/// The CPU back end's name, which is also what `--device` takes.
constexpr std::string_view kCpuDevice = "cpu";

/// What runs glass. It must outlive all that it makes, and they may be used by one thread at a time.
class Backend {
 public:
  virtual ~Backend() = default;

  /// Of the device, for people and for the records of captures.
  [[nodiscard]] virtual const std::string& name() const = 0;
  /// Whether its work takes the host's own cores.
  [[nodiscard]] virtual bool uses_host_cores() const = 0;
  [[nodiscard]] virtual std::unique_ptr<Glass> make_glass(std::shared_ptr<const GlassModel> model) const = 0;
};

}  // namespace panelscope
