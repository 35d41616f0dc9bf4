#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "engine/base/error.hpp"
#include "engine/glass/vulkan/native.hpp"

namespace panelscope::gpu {
namespace {

constexpr const char* kValidationLayer = "VK_LAYER_KHRONOS_validation";

Error no_vulkan() {
  return Error(
      "no Vulkan 1.1 device was found. Install the package mesa-vulkan-drivers, which works without a GPU, "
      "or your GPU's Vulkan driver");
}

VKAPI_ATTR VkBool32 VKAPI_CALL stop_on_message(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                               VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                               const VkDebugUtilsMessengerCallbackDataEXT* data,
                                               void* /*user*/) {
  fmt::print(stderr, "Vulkan validation: {}\n", data->pMessage);
  std::abort();
}

std::unique_ptr<Device::Native> load_vulkan() {
  try {
    return std::make_unique<Device::Native>();
  } catch (const std::runtime_error&) {
    throw no_vulkan();
  }
}

void create_instance(Device::Native& native, const DeviceOptions& options) {
  const char* setting = std::getenv("PANELSCOPE_VALIDATE");
  const bool validate = setting != nullptr && std::string_view(setting) == "1";
  const vk::ApplicationInfo application("panelscope", 1, nullptr, 0, VK_API_VERSION_1_1);
  const auto synchronization = vk::ValidationFeatureEnableEXT::eSynchronizationValidation;
  const vk::ValidationFeaturesEXT features(synchronization);
  std::vector<const char*> extensions = options.instance_extensions;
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
    throw no_vulkan();
  }
  if (!validate) return;
  VkDebugUtilsMessengerCreateInfoEXT messenger = vk::DebugUtilsMessengerCreateInfoEXT();
  messenger.messageSeverity =
      VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
  messenger.messageType =
      VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
  messenger.pfnUserCallback = stop_on_message;
  native.messenger =
      vk::raii::DebugUtilsMessengerEXT(native.instance, vk::DebugUtilsMessengerCreateInfoEXT(messenger));
}

/// A queue that computes and, if there is a window, draws and presents too.
std::optional<std::uint32_t> usable_queue(const vk::raii::PhysicalDevice& physical, vk::SurfaceKHR surface) {
  if (physical.getProperties().apiVersion < VK_API_VERSION_1_1) return std::nullopt;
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

int preference(const vk::raii::PhysicalDevice& physical) {
  switch (physical.getProperties().deviceType) {
    case vk::PhysicalDeviceType::eDiscreteGpu: return 4;
    case vk::PhysicalDeviceType::eIntegratedGpu: return 3;
    case vk::PhysicalDeviceType::eVirtualGpu: return 2;
    default: return 1;
  }
}

vk::raii::PhysicalDevice choose(const Device::Native& native, std::optional<int> index) {
  std::vector<vk::raii::PhysicalDevice> devices;
  try {
    devices = native.instance.enumeratePhysicalDevices();
  } catch (const vk::SystemError&) {
    throw no_vulkan();
  }
  const auto score = [&](const vk::raii::PhysicalDevice& physical) {
    return usable_queue(physical, *native.surface) ? preference(physical) : 0;
  };
  if (!index) {
    const auto best = std::ranges::max_element(devices, {}, score);
    if (best == devices.end() || score(*best) == 0) throw no_vulkan();
    return std::move(*best);
  }
  if (static_cast<std::size_t>(*index) < devices.size() && score(devices[*index]) > 0)
    return std::move(devices[*index]);
  std::string list;
  for (std::size_t i = 0; i < devices.size(); ++i) {
    if (score(devices[i]) > 0)
      list += fmt::format("; {} is {}", i, devices[i].getProperties().deviceName.data());
  }
  throw Error("--device {}: there is no usable Vulkan device with that number{}", *index, list);
}

}  // namespace

Device::Device(const DeviceOptions& options) : native_(load_vulkan()) {
  Native& n = *native_;
  create_instance(n, options);
  if (options.make_surface) n.surface = vk::raii::SurfaceKHR(n.instance, options.make_surface(*n.instance));
  n.physical = choose(n, options.index);
  n.queue_family = *usable_queue(n.physical, *n.surface);
  n.timestamp_bits = n.physical.getQueueFamilyProperties()[n.queue_family].timestampValidBits;
  const vk::PhysicalDeviceProperties properties = n.physical.getProperties();
  n.limits = properties.limits;
  n.name = properties.deviceName.data();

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

const std::string& Device::name() const { return native_->name; }

bool Device::software() const {
  return native_->physical.getProperties().deviceType == vk::PhysicalDeviceType::eCpu;
}

std::size_t Device::largest_storage_bytes() const { return native_->limits.maxStorageBufferRange; }

void Device::drain() const noexcept { native_->device.getDispatcher()->vkDeviceWaitIdle(*native_->device); }

}  // namespace panelscope::gpu
