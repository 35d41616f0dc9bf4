// The system's Vulkan drivers and their devices, before one is opened.
//
// With PANELSCOPE_VALIDATE=1 in the environment, the validation layer runs with its synchronization checks,
// and its first warning or error aborts the program.
#pragma once

#include <vulkan/vulkan_core.h>

#include <functional>
#include <vector>

#include "engine/glass/vulkan/device.hpp"

namespace panelscope::gpu {

/// What a window's system needs of the instance, and how to make its surface.
struct WindowNeeds {
  std::vector<const char*> instance_extensions = {};
  std::function<VkSurfaceKHR(VkInstance)> make_surface = {};
};

class Driver {
 public:
  explicit Driver(const WindowNeeds& window = {});
  Driver(Driver&& other) noexcept;
  ~Driver();

  /// By index. There are none if there is no driver.
  [[nodiscard]] const std::vector<DeviceInfo>& devices() const { return devices_; }

 private:
  friend class Device;
  std::unique_ptr<Device::Native> native_;
  std::vector<DeviceInfo> devices_;
};

/// False only if the machine shows no GPU to this process. That is quicker to learn than a Driver is to load.
bool may_have_gpu();

}  // namespace panelscope::gpu
