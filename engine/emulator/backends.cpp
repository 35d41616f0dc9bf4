#include "engine/emulator/backends.hpp"

#include "engine/glass/vulkan/vulkan_glass.hpp"

namespace panelscope {

std::unique_ptr<Backend> open_backend(const DeviceChoice& choice,
                                      std::shared_ptr<const gpu::Device> of_window) {
  return std::make_unique<VulkanBackend>(
      of_window ? std::move(of_window)
                : std::make_shared<const gpu::Device>(gpu::DeviceOptions{choice.index}));
}

}  // namespace panelscope
