// Puts a frame into the window. On the software device both sampling a texture and drawing the overlay are
// slow. So the glass goes in by a plain copy, and the overlay is drawn again only when it has changed. Where
// the host shows the pixels itself, the glass does not pass through the device at all.
#pragma once

#include <functional>

#include "engine/glass/glass.hpp"
#include "engine/ui/platform/overlay_layer.hpp"
#include "engine/ui/platform/swapchain.hpp"
#include "engine/ui/platform/wayland_beat.hpp"
#include "engine/ui/platform/window.hpp"

namespace panelscope::ui {

constexpr std::uint32_t kFramesInFlight = 2;

struct OverlayPrint {
  /// The same for overlays that look the same.
  std::size_t hash = 0;
  bool covers_glass = false;
};

struct Scene {
  const ScreenImage& glass;  ///< In the size of `target`.
  Rect target;
  glm::vec4 background;
  OverlayPrint overlay;
  /// Whether an overlay of a few frames ago will do, as when only its plots and figures have changed.
  bool overlay_may_lag;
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
  /// False if the window has changed or is hidden, and the scene was not shown. `screenshot` receives what
  /// was.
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
  bool present_by_swapchain(Slot& slot, const Scene& scene, Picture* screenshot);
  bool present_by_host(Slot& slot, const Scene& scene, Picture* screenshot);
  void make_readback();
  /// The image where it lies on this device, or else a copy of it there.
  const gpu::Buffer& on_device(const ScreenImage& image);
  void record(Slot& slot, Swapchain::Image& image, const Scene& scene, bool read_back);
  void record_overlay(Slot& slot, const Swapchain::Image& image, const Scene& scene);
  void paste(Picture& picture, const std::uint32_t* pixels, int stride, Rect place) const;

  const Window& window_;
  const gpu::Device& device_;
  bool by_host_;
  std::unique_ptr<WaylandBeat> beat_;
  vk::Format format_;
  vk::raii::RenderPass pass_;
  std::array<Slot, kFramesInFlight> slots_;
  std::size_t turn_ = 0;
  std::unique_ptr<Swapchain> swapchain_;
  /// The drawable size that the swapchain was made for; nothing once it is out of date.
  std::optional<Size> made_for_;
  std::optional<gpu::Buffer> upload_;
  /// Of the one image that the host shows, and the frames that it has been shown with.
  std::optional<OverlayLayer> layer_;
  int layer_age_ = 0;
  double overlay_ms_ = 0;
};

}  // namespace panelscope::ui
