#include "engine/glass/vulkan/selection.hpp"

#include <utility>

#include "engine/base/error.hpp"
#include "engine/glass/vulkan/bindings.hpp"

namespace panelscope::gpu {
namespace {

bool opens(const DeviceInfo& device) {
  return device.api_version >= VK_API_VERSION_1_1 && device.queue_family;
}

}  // namespace

std::string why_unfit(const DeviceInfo& device) {
  // The latches of the largest glass have nearly so many words. Vulkan promises only 65536, and only some
  // phones give that few.
  constexpr std::uint32_t kTexelsNeeded = 1U << 25;
  if (device.api_version < VK_API_VERSION_1_1) return "it has only Vulkan 1.0";
  if (!device.queue_family) return "it has no queue for this work";
  if (device.limits.maxTexelBufferElements < kTexelsNeeded)
    return fmt::format("its texel buffers hold {} values, and large panels need {}",
                       device.limits.maxTexelBufferElements, kTexelsNeeded);
  return layout_shortfall(shader::binding_accesses(), device.limits);
}

std::optional<int> best_device(std::span<const DeviceInfo> devices) {
  const auto rank = [&](int index) {
    return std::pair(why_unfit(devices[index]).empty(), devices[index].kind);
  };
  std::optional<int> best;
  for (int index = 0; index < std::ssize(devices); ++index) {
    if (opens(devices[index]) && (!best || rank(index) > rank(*best))) best = index;
  }
  return best;
}

std::shared_ptr<const Device> open_device(Driver driver, std::optional<int> index) {
  const std::vector<DeviceInfo>& devices = driver.devices();
  const std::optional<int> best = best_device(devices);
  if (!best) {
    throw Error(
        "no Vulkan 1.1 device was found. Install the package mesa-vulkan-drivers, which works without a GPU, "
        "or your GPU's Vulkan driver");
  }
  if (!index || (static_cast<std::size_t>(*index) < devices.size() && opens(devices[*index])))
    return std::make_shared<const Device>(std::move(driver), index.value_or(*best));
  std::string list;
  for (std::size_t i = 0; i < devices.size(); ++i) {
    if (opens(devices[i])) list += fmt::format("; {} is {}", i, devices[i].name);
  }
  throw Error("--device {}: there is no usable Vulkan device with that number{}", *index, list);
}

}  // namespace panelscope::gpu
