// Which Vulkan device can run the shaders, and which is the best.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engine/glass/vulkan/driver.hpp"

namespace panelscope::gpu {

/// Why the device cannot be opened, or its limits are too low for the shaders; empty if it can run them on
/// any panel.
std::string why_unfit(const DeviceInfo& device);

/// Among those that can be opened: one that is fit before one that is not, and then by kind.
std::optional<int> best_device(std::span<const DeviceInfo> devices);

/// By default the best. Throws Error, with the list of devices, if there is no such one.
std::shared_ptr<const Device> open_device(Driver driver = Driver(), std::optional<int> index = std::nullopt);

}  // namespace panelscope::gpu
