#include "engine/base/error.hpp"
#include "engine/glass/vulkan/native.hpp"

namespace panelscope::gpu {
namespace {

using Property = vk::MemoryPropertyFlagBits;
constexpr vk::MemoryPropertyFlags kMappable = Property::eHostVisible | Property::eHostCoherent;

/// The specification lists a device's memory types best first, and promises a device-local one and
/// a host-coherent one for every buffer.
std::uint32_t memory_type(const Device::Native& device, std::uint32_t allowed, Memory memory) {
  const vk::MemoryPropertyFlags required = memory == Memory::device ? Property::eDeviceLocal : kMappable;
  // Reading uncached memory is very slow on a discrete GPU.
  const vk::MemoryPropertyFlags preferred =
      memory == Memory::readback ? required | Property::eHostCached : required;
  const vk::PhysicalDeviceMemoryProperties types = device.physical.getMemoryProperties();
  for (const vk::MemoryPropertyFlags wanted : {preferred, required}) {
    for (std::uint32_t i = 0; i < types.memoryTypeCount; ++i) {
      if ((allowed >> i & 1U) != 0 && (types.memoryTypes[i].propertyFlags & wanted) == wanted) return i;
    }
  }
  throw Error("{}: no suitable kind of memory", device.name);
}

}  // namespace

Buffer::Buffer(const Device& device, std::size_t bytes, Memory memory)
    : native_(std::make_unique<Native>()), size_(bytes) {
  using Usage = vk::BufferUsageFlagBits;
  const Device::Native& d = device.native();
  vk::BufferUsageFlags usage = Usage::eTransferSrc | Usage::eTransferDst;
  if (memory == Memory::device)
    usage |= Usage::eUniformBuffer | Usage::eStorageBuffer | Usage::eUniformTexelBuffer |
             Usage::eStorageTexelBuffer;
  native_->buffer = vk::raii::Buffer(d.device, {{}, bytes, usage});
  const vk::MemoryRequirements needs = native_->buffer.getMemoryRequirements();
  const std::uint32_t type = memory_type(d, needs.memoryTypeBits, memory);
  try {
    native_->memory = vk::raii::DeviceMemory(d.device, {needs.size, type});
  } catch (const vk::SystemError&) {
    throw Error("{}: no memory for a buffer of {} MiB", d.name, bytes >> 20);
  }
  native_->buffer.bindMemory(*native_->memory, 0);
  const bool mappable =
      (d.physical.getMemoryProperties().memoryTypes[type].propertyFlags & kMappable) == kMappable;
  if (mappable && (memory != Memory::device || device.software()))
    mapped_ = {static_cast<std::byte*>(native_->memory.mapMemory(0, VK_WHOLE_SIZE)), bytes};
}

Buffer::Buffer(Buffer&& other) noexcept = default;
Buffer& Buffer::operator=(Buffer&& other) noexcept = default;
Buffer::~Buffer() = default;

}  // namespace panelscope::gpu
