#include "engine/glass/vulkan/driver.hpp"

#include <unistd.h>
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/glass/vulkan/native.hpp"

namespace panelscope::gpu {
namespace {

constexpr const char* kValidationLayer = "VK_LAYER_KHRONOS_validation";

VKAPI_ATTR VkBool32 VKAPI_CALL stop_on_message(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                               VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                               const VkDebugUtilsMessengerCallbackDataEXT* data,
                                               void* /*user*/) {
  fmt::print(stderr, "Vulkan validation: {}\n", data->pMessage);
  std::abort();
}

/// False if there is no driver.
bool create_instance(Device::Native& native, const WindowNeeds& window) {
  const char* setting = std::getenv("PANELSCOPE_VALIDATE");
  const bool validate = setting != nullptr && std::string_view(setting) == "1";
  const vk::ApplicationInfo application("panelscope", 1, nullptr, 0, VK_API_VERSION_1_1);
  const auto synchronization = vk::ValidationFeatureEnableEXT::eSynchronizationValidation;
  const vk::ValidationFeaturesEXT features(synchronization);
  std::vector<const char*> extensions = window.instance_extensions;
  vk::InstanceCreateInfo info({}, &application);
  if (validate) {
    extensions.insert(extensions.end(),
                      {VK_EXT_DEBUG_UTILS_EXTENSION_NAME, VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME});
    info.setPEnabledLayerNames(kValidationLayer).setPNext(&features);
  }
  info.setPEnabledExtensionNames(extensions);
  try {
    native.instance = vk::raii::Instance(native.context, info);
  } catch (const vk::LayerNotPresentError&) {
    throw Error("PANELSCOPE_VALIDATE=1 needs the package vulkan-validationlayers");
  } catch (const vk::SystemError&) {
    return false;
  }
  if (!validate) return true;
  VkDebugUtilsMessengerCreateInfoEXT messenger = vk::DebugUtilsMessengerCreateInfoEXT();
  messenger.messageSeverity =
      VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
  messenger.messageType =
      VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
  messenger.pfnUserCallback = stop_on_message;
  native.messenger =
      vk::raii::DebugUtilsMessengerEXT(native.instance, vk::DebugUtilsMessengerCreateInfoEXT(messenger));
  return true;
}

std::optional<std::uint32_t> usable_queue(const vk::raii::PhysicalDevice& physical, vk::SurfaceKHR surface) {
  const vk::QueueFlags needed =
      surface ? vk::QueueFlagBits::eCompute | vk::QueueFlagBits::eGraphics : vk::QueueFlagBits::eCompute;
  const auto families = physical.getQueueFamilyProperties();
  for (std::uint32_t i = 0; i < families.size(); ++i) {
    if ((families[i].queueFlags & needed) == needed &&
        (!surface || physical.getSurfaceSupportKHR(i, surface) != 0))
      return i;
  }
  return std::nullopt;
}

DeviceInfo::Kind device_kind_of(vk::PhysicalDeviceType type) {
  switch (type) {
    case vk::PhysicalDeviceType::eDiscreteGpu: return DeviceInfo::Kind::discrete;
    case vk::PhysicalDeviceType::eIntegratedGpu: return DeviceInfo::Kind::integrated;
    case vk::PhysicalDeviceType::eCpu: return DeviceInfo::Kind::software;
    default: return DeviceInfo::Kind::virtual_gpu;
  }
}

}  // namespace

Driver::Driver(const WindowNeeds& window) {
  try {
    native_ = std::make_unique<Device::Native>();
  } catch (const std::runtime_error&) {
    return;  // There is no loader.
  }
  Device::Native& n = *native_;
  if (!create_instance(n, window)) return;
  if (window.make_surface) n.surface = vk::raii::SurfaceKHR(n.instance, window.make_surface(*n.instance));
  std::vector<vk::raii::PhysicalDevice> found;
  try {
    found = n.instance.enumeratePhysicalDevices();
  } catch (const vk::SystemError&) {
    return;  // The loader takes it as a failure if no driver has a device.
  }
  for (const vk::raii::PhysicalDevice& physical : found) {
    const vk::PhysicalDeviceProperties properties = physical.getProperties();
    devices_.push_back({properties.deviceName.data(), device_kind_of(properties.deviceType),
                        properties.apiVersion, properties.limits, usable_queue(physical, *n.surface)});
  }
}

Driver::Driver(Driver&& other) noexcept = default;
Driver::~Driver() = default;

bool may_have_gpu() {
#ifdef __linux__
  // Whoever tells the loader of a driver or a layer wants it asked.
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (std::string_view(*variable).starts_with("VK_")) return true;
  }
  // How the names of the kernel's GPU devices start: Mesa's drivers, WSL, and those of the makers.
  constexpr std::array kNodes{"dri", "dxg", "nvidia", "nvgpu", "nvhost", "mali", "kgsl", "galcore", "pvr"};
  std::error_code failure;
  for (const auto& entry : std::filesystem::directory_iterator("/dev", failure)) {
    const std::string name = entry.path().filename().string();
    if (std::ranges::any_of(kNodes, [&](const char* start) { return name.starts_with(start); })) return true;
  }
  return static_cast<bool>(failure);
#else
  return true;
#endif
}

}  // namespace panelscope::gpu
