// The one place where a back end is chosen and made.
#pragma once

#include <memory>
#include <optional>

#include "engine/glass/glass.hpp"

namespace panelscope {

namespace gpu {
class Device;
}

/// What `--device` says.
struct DeviceChoice {
  /// Of a Vulkan device. By default the best is taken.
  std::optional<int> index = std::nullopt;
};

/// A window passes the device that it has opened for `choice`, so that the image need not leave that device.
/// Throws Error if there is no such device.
std::unique_ptr<Backend> open_backend(const DeviceChoice& choice = {},
                                      std::shared_ptr<const gpu::Device> of_window = nullptr);

}  // namespace panelscope
