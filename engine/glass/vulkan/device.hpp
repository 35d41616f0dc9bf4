// A Vulkan device with one queue. Namespace gpu knows nothing of LCDs.
#pragma once

#include <vulkan/vulkan_core.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace panelscope::gpu {

struct DeviceInfo {
  /// From the least to the most preferred.
  enum class Kind : std::uint8_t { software, virtual_gpu, integrated, discrete };

  std::string name;
  Kind kind = Kind::software;
  std::uint32_t api_version = 0;
  VkPhysicalDeviceLimits limits = {};
  /// One that computes and, if there is a window, draws and presents too.
  std::optional<std::uint32_t> queue_family = std::nullopt;
};

class Driver;

class Device {
 public:
  /// One of the driver's devices that has a queue.
  Device(Driver driver, int index);
  ~Device();

  [[nodiscard]] const DeviceInfo& info() const { return info_; }
  [[nodiscard]] const std::string& name() const { return info_.name; }
  [[nodiscard]] bool software() const { return info_.kind == DeviceInfo::Kind::software; }
  /// Waits for all work. It does not throw, so destructors may call it even when the device is lost.
  void drain() const noexcept;

  /// The Vulkan objects; native.hpp defines this.
  struct Native;
  [[nodiscard]] const Native& native() const { return *native_; }

 private:
  DeviceInfo info_;
  std::unique_ptr<Native> native_;
};

}  // namespace panelscope::gpu
