
#include "engine/glass/vulkan/driver.hpp"
#include "engine/glass/vulkan/native.hpp"

namespace panelscope::gpu {

Device::Device(Driver driver, int index)
    : info_(driver.devices().at(index)), native_(std::move(driver.native_)) {
  Native& n = *native_;
  n.physical = std::move(n.instance.enumeratePhysicalDevices().at(index));
  n.queue_family = *info_.queue_family;
  n.timestamp_bits = n.physical.getQueueFamilyProperties()[n.queue_family].timestampValidBits;
  n.limits = info_.limits;
  n.name = info_.name;

  const float priority = 1;
  const vk::DeviceQueueCreateInfo queue({}, n.queue_family, 1, &priority);
  const char* const swapchain = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
  // Every device has robust buffer access. With it, an index out of range reads harmlessly instead of
  // crashing the device.
  const auto features = vk::PhysicalDeviceFeatures().setRobustBufferAccess(VK_TRUE);
  vk::DeviceCreateInfo info({}, queue, {}, {}, &features);
  if (*n.surface) info.setPEnabledExtensionNames(swapchain);
  n.device = vk::raii::Device(n.physical, info);
  n.queue = vk::raii::Queue(n.device, n.queue_family, 0);
}

Device::~Device() { drain(); }

void Device::drain() const noexcept { native_->device.getDispatcher()->vkDeviceWaitIdle(*native_->device); }

}  // namespace panelscope::gpu
