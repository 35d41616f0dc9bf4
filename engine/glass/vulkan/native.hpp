// The Vulkan objects behind the classes of this layer. vulkan_raii.hpp compiles slowly, so only the
// few files that make Vulkan calls include this.
#pragma once

#include <vulkan/vulkan_raii.hpp>

#include "engine/glass/vulkan/buffer.hpp"
#include "engine/glass/vulkan/device.hpp"

namespace panelscope::gpu {

struct Device::Native {
  vk::raii::Context context;
  vk::raii::Instance instance{nullptr};
  vk::raii::DebugUtilsMessengerEXT messenger{nullptr};
  vk::raii::SurfaceKHR surface{nullptr};
  vk::raii::PhysicalDevice physical{nullptr};
  vk::raii::Device device{nullptr};
  vk::raii::Queue queue{nullptr};
  std::uint32_t queue_family = 0;
  std::uint32_t timestamp_bits = 0;
  vk::PhysicalDeviceLimits limits;
  std::string name;
};

struct Buffer::Native {
  vk::raii::DeviceMemory memory{nullptr};
  vk::raii::Buffer buffer{nullptr};
};

/// From the first timestamp of a pool to its second; nothing if they are not ready.
std::optional<double> elapsed_ms(const Device::Native& device, const vk::raii::QueryPool& timestamps);

}  // namespace panelscope::gpu
