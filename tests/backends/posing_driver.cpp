// A Vulkan driver that hands everything on to Mesa's software one, but poses as an integrated GPU with the
// fewest descriptors that Vulkan allows. POSED_TEXELS in the environment is the size of its texel buffers.
#include <dlfcn.h>
#include <vulkan/vulkan_core.h>

#include <cstdlib>
#include <cstring>
#include <string_view>

namespace {

PFN_vkGetPhysicalDeviceProperties true_properties = nullptr;
PFN_vkGetPhysicalDeviceProperties2 true_properties2 = nullptr;

template <class Function>
Function* of_mesa(const char* name) {
  static void* const library = dlopen("libvulkan_lvp.so", RTLD_NOW | RTLD_NODELETE);
  return reinterpret_cast<Function*>(dlsym(library, name));
}

void pose(VkPhysicalDeviceProperties& properties) {
  constexpr char name[] = "Posing GPU";
  std::memcpy(properties.deviceName, name, sizeof name);
  properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
  VkPhysicalDeviceLimits& limits = properties.limits;
  limits.maxPerStageDescriptorUniformBuffers = 12;
  limits.maxPerStageDescriptorStorageBuffers = 4;
  limits.maxPerStageDescriptorSampledImages = 16;
  limits.maxPerStageDescriptorStorageImages = 4;
  limits.maxComputeWorkGroupInvocations = 128;
  limits.maxPushConstantsSize = 128;
  if (const char* texels = std::getenv("POSED_TEXELS")) limits.maxTexelBufferElements = std::atoi(texels);
}

void posed_properties(VkPhysicalDevice device, VkPhysicalDeviceProperties* properties) {
  true_properties(device, properties);
  pose(*properties);
}

void posed_properties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2* properties) {
  true_properties2(device, properties);
  pose(properties->properties);
}

}  // namespace

extern "C" {

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(std::uint32_t* version) {
  return of_mesa<decltype(vk_icdNegotiateLoaderICDInterfaceVersion)>(__func__)(version);
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char* name) {
  const PFN_vkVoidFunction found = of_mesa<decltype(vk_icdGetInstanceProcAddr)>(__func__)(instance, name);
  if (found == nullptr) return nullptr;
  if (std::string_view(name) == "vkGetPhysicalDeviceProperties") {
    true_properties = reinterpret_cast<PFN_vkGetPhysicalDeviceProperties>(found);
    return reinterpret_cast<PFN_vkVoidFunction>(posed_properties);
  }
  if (std::string_view(name).starts_with("vkGetPhysicalDeviceProperties2")) {
    true_properties2 = reinterpret_cast<PFN_vkGetPhysicalDeviceProperties2>(found);
    return reinterpret_cast<PFN_vkVoidFunction>(posed_properties2);
  }
  return found;
}

}  // extern "C"
