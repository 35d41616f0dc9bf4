// Puts a frame into the window: the glass by a plain copy, then the overlay around it. On the software
// device both sampling a texture and drawing the overlay are slow, so an image that still holds the same
// overlay from its last turn gets only the copy.
#pragma once

#include <functional>

#include "engine/glass/glass.hpp"
#include "engine/ui/platform/swapchain.hpp"
#include "engine/ui/platform/window.hpp"

namespace panelscope::ui {

constexpr std::uint32_t kFramesInFlight = 2;

struct Scene {
  const ScreenImage& glass;  ///< In the size of `target`.
  Rect target;
  glm::vec4 background;
  /// The same for overlays that look the same; nothing for one that reaches over the glass.
  std::optional<std::size_t> overlay_hash;
  std::function<void(VkCommandBuffer)> draw_overlay;
};

class Presenter {
 public:
  Presenter(const Window& window, const gpu::Device& device);
  Presenter(const Presenter&) = delete;
  Presenter& operator=(const Presenter&) = delete;
  ~Presenter() { device_.drain(); }

  /// Follows the window, and gives the size to draw in. That is empty if there is nothing to draw on.
  Size prepare();
  /// False if the window has changed and the scene was not shown. `screenshot` receives what was.
  bool present(const Scene& scene, Picture* screenshot = nullptr);

  /// After the system may have painted over the window.
  void forget_overlay();
  [[nodiscard]] bool blue_first() const { return format_ == vk::Format::eB8G8R8A8Unorm; }
  [[nodiscard]] VkRenderPass render_pass() const { return *pass_; }
  /// The device's own time for the overlay of the last finished frame.
  [[nodiscard]] double overlay_ms() const { return overlay_ms_; }

 private:
  struct Slot {
    vk::raii::CommandPool pool{nullptr};
    vk::raii::CommandBuffer commands{nullptr};
    vk::raii::Fence done{nullptr};
    vk::raii::Semaphore acquired{nullptr};
    vk::raii::QueryPool timestamps{nullptr};
    bool timed = false;
  };

  void wait_for(Slot& slot);
  bool present_by_swapchain(Slot& slot, const Scene& scene, bool read_back);
  bool present_by_host(Slot& slot, const Scene& scene);
  bool show_by_host(std::span<const std::byte> pixels, Rect place);
  /// The image where it lies on this device, or else a copy of it there.
  const gpu::Buffer& on_device(const ScreenImage& image);
  void record(Slot& slot, Swapchain::Image& image, const Scene& scene, bool read_back);
  void record_overlay(Slot& slot, const Swapchain::Image& image, const Scene& scene);
  [[nodiscard]] Picture picture_of(const gpu::Buffer& readback) const;

  const Window& window_;
  const gpu::Device& device_;
  bool by_host_;
  vk::Format format_;
  vk::raii::RenderPass pass_;
  std::array<Slot, kFramesInFlight> slots_;
  std::size_t turn_ = 0;
  std::unique_ptr<Swapchain> swapchain_;
  /// The drawable size that the swapchain was made for; nothing once it is out of date.
  std::optional<Size> made_for_;
  std::optional<gpu::Buffer> upload_;
  double overlay_ms_ = 0;
};

}  // namespace panelscope::ui
