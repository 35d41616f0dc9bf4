// A Vulkan device with one queue. Namespace gpu knows nothing of LCDs.
#pragma once

#include <vulkan/vulkan_core.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace panelscope::gpu {

struct DeviceOptions {
  /// By default a discrete GPU is preferred, then an integrated one, then the software device.
  std::optional<int> index = std::nullopt;
  /// For a window: what its system needs of the instance, and how to make its surface.
  std::vector<const char*> instance_extensions = {};
  std::function<VkSurfaceKHR(VkInstance)> make_surface = {};
};

/// With PANELSCOPE_VALIDATE=1 in the environment, the validation layer runs with its synchronization
/// checks, and its first warning or error aborts the program.
class Device {
 public:
  explicit Device(const DeviceOptions& options = {});
  ~Device();

  [[nodiscard]] const std::string& name() const;
  /// Whether it runs on the CPU.
  [[nodiscard]] bool software() const;
  [[nodiscard]] std::size_t largest_storage_bytes() const;
  /// Waits for all work. It does not throw, so destructors may call it even when the device is lost.
  void drain() const noexcept;

  /// The Vulkan objects; native.hpp defines this.
  struct Native;
  [[nodiscard]] const Native& native() const { return *native_; }

 private:
  std::unique_ptr<Native> native_;
};

}  // namespace panelscope::gpu
