// The images of a window at one size. They take sRGB bytes as they are, by copy and by drawing.
#pragma once

#include "engine/glass/vulkan/native.hpp"
#include "engine/ui/model/geometry.hpp"

namespace panelscope::ui {

/// Four bytes a pixel, with no conversion on writing. Throws Error if the window offers no such format.
vk::Format window_format(const gpu::Device& device);

struct Swapchain {
  struct Image {
    vk::Image image;
    vk::raii::ImageView view{nullptr};
    vk::raii::Framebuffer framebuffer{nullptr};
    /// Presenting waits on this. It may be signalled again only once the image has been acquired again, so
    /// each image has its own.
    vk::raii::Semaphore drawn{nullptr};
    /// The overlay that it still holds from its last turn, and where that left room for the glass.
    std::optional<std::pair<std::size_t, Rect>> holds;
  };

  /// `wanted` counts only where the system leaves the choice. A window with no area gives no images. If
  /// `paced`, the caller waits for the screen, and presenting does not.
  Swapchain(const gpu::Device& device, vk::Format format, vk::RenderPass pass, Size wanted,
            const Swapchain* old, bool paced);
  /// With no `chain`: one image of its own, which the host reads from `pixels` and shows by itself.
  Swapchain(const gpu::Device& device, vk::Format format, vk::RenderPass pass, Size wanted);

  Size size;
  bool readable = false;
  vk::raii::SwapchainKHR chain{nullptr};
  vk::raii::DeviceMemory own_memory{nullptr};
  vk::raii::Image own_image{nullptr};
  std::vector<Image> images;
  /// A copy of the image last drawn, for the host.
  std::optional<gpu::Buffer> pixels;

 private:
  void add_image(const vk::raii::Device& device, vk::Image image, vk::Format format, vk::RenderPass pass);
};

}  // namespace panelscope::ui
