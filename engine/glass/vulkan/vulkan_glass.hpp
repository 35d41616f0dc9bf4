// The Vulkan back end: the glass as compute passes, with two frames in flight.
#pragma once

#include <functional>
#include <memory>

#include "engine/glass/glass.hpp"
#include "engine/glass/model/frame_feed.hpp"
#include "engine/glass/vulkan/glass_buffers.hpp"
#include "engine/glass/vulkan/programs.hpp"

namespace panelscope {

/// An image that a compute shader has written.
class DeviceImage final : public ScreenImage {
 public:
  DeviceImage(const gpu::Device& device, const gpu::Buffer& buffer) : device_(device), buffer_(buffer) {}

  [[nodiscard]] const gpu::Buffer& buffer() const { return buffer_; }
  [[nodiscard]] std::span<const std::byte> host_bytes() const override {
    if (!buffer_.mapped().empty()) device_.drain();
    return buffer_.mapped();
  }

 private:
  const gpu::Device& device_;
  const gpu::Buffer& buffer_;
};

class VulkanGlass final : public Glass {
 public:
  VulkanGlass(const gpu::Device& device, std::shared_ptr<const GlassModel> model);

  void set_model(std::shared_ptr<const GlassModel> model) override;
  [[nodiscard]] const std::string& device_name() const override { return device_.name(); }
  void reset() override;
  void run(const DriveFrame& frame, const FramePlan& plan, const FrameOptions& options) override;

  [[nodiscard]] StateCopy state() override { return copy_of(present_); }
  [[nodiscard]] StateCopy earlier_state() override { return copy_of(1 - present_); }
  void set_states(const StateCopy& state, const StateCopy& earlier) override;

  const ScreenImage& draw(const ScreenRequest& request) override;
  std::span<const std::uint32_t> draw_for_host(const ScreenRequest& request) override;
  Picture picture(View view, const Viewport& viewport) override;
  FloatImage light(View view, const Viewport& viewport) override {
    return read_floats(view, viewport, Pixels::light);
  }
  FloatImage values(View view, const Viewport& viewport) override {
    return read_floats(view, viewport, Pixels::values);
  }

  void finish() override;
  [[nodiscard]] double advance_ms() const override { return advance_ms_; }
  [[nodiscard]] double draw_ms() const override { return draw_ms_; }
  double run_copy_floor() override;

 private:
  enum class Pixels : std::uint8_t { rgba, bgra, light, values };

  /// Gets some rows of an image, and the index of their first red value in the whole.
  using StripReader = std::function<void(std::size_t, std::span<const std::byte>)>;

  static std::size_t row_bytes(const Viewport& viewport, Pixels pixels);
  [[nodiscard]] shader::Specialization specialization() const;
  StateCopy copy_of(std::size_t state);
  void upload_tables(gpu::Submission& to, const TableBaker::Tables& tables);
  /// Sets the last frame's last lines aside, before the new frame's take their place.
  void record_carried_lines(gpu::Commands& commands, const FramePlan::Carried& carried) const;
  /// Draws some rows of an image, and leaves `commands_` open. An image's strips must come in order.
  const gpu::Buffer& record_view(View view, const Viewport& viewport, Pixels pixels, RowRun strip);
  void read(View view, const Viewport& viewport, Pixels pixels, const StripReader& take);
  FloatImage read_floats(View view, const Viewport& viewport, Pixels pixels);

  const gpu::Device& device_;
  Programs programs_;
  std::unique_ptr<GlassBuffers> buffers_;
  gpu::Commands commands_;  ///< For all but `run`.
  FrameFeed feed_;
  /// What the last frame's pass drew, for as long as the image buffer holds it.
  std::optional<ScreenRequest> drawn_;
  std::optional<DeviceImage> image_;
  std::vector<std::uint32_t> host_pixels_;
  std::size_t present_ = 0;
  double advance_ms_ = 0;
  double draw_ms_ = 0;
};

class VulkanBackend final : public Backend {
 public:
  explicit VulkanBackend(std::shared_ptr<const gpu::Device> device) : device_(std::move(device)) {}

  [[nodiscard]] const std::string& name() const override { return device_->name(); }
  [[nodiscard]] bool uses_host_cores() const override { return device_->software(); }
  [[nodiscard]] std::unique_ptr<Glass> make_glass(std::shared_ptr<const GlassModel> model) const override {
    return std::make_unique<VulkanGlass>(*device_, std::move(model));
  }

 private:
  std::shared_ptr<const gpu::Device> device_;
};

}  // namespace panelscope
