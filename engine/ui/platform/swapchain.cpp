#include "engine/ui/platform/swapchain.hpp"

#include <algorithm>
#include <bit>

#include "engine/base/error.hpp"

namespace panelscope::ui {

vk::Format window_format(const gpu::Device& device) {
  const gpu::Device::Native& d = device.native();
  for (const vk::SurfaceFormatKHR& offer : d.physical.getSurfaceFormatsKHR(*d.surface)) {
    if (offer.colorSpace == vk::ColorSpaceKHR::eSrgbNonlinear &&
        (offer.format == vk::Format::eB8G8R8A8Unorm || offer.format == vk::Format::eR8G8B8A8Unorm))
      return offer.format;
  }
  throw Error("{}: offers the window no format of 8 bits a colour; try another --device", d.name);
}

Swapchain::Swapchain(const gpu::Device& device, vk::Format format, vk::RenderPass pass, Size wanted,
                     const Swapchain* old, bool paced) {
  using Usage = vk::ImageUsageFlagBits;
  const gpu::Device::Native& d = device.native();
  const vk::SurfaceCapabilitiesKHR can = d.physical.getSurfaceCapabilitiesKHR(*d.surface);
  if (!(can.supportedUsageFlags & Usage::eTransferDst))
    throw Error("{}: cannot copy into the window; try another --device", d.name);
  vk::Extent2D extent = can.currentExtent;
  if (extent.width == UINT32_MAX) {
    extent.width =
        std::clamp<std::uint32_t>(wanted.width, can.minImageExtent.width, can.maxImageExtent.width);
    extent.height =
        std::clamp<std::uint32_t>(wanted.height, can.minImageExtent.height, can.maxImageExtent.height);
  }
  size = {static_cast<int>(extent.width), static_cast<int>(extent.height)};
  if (size.empty()) return;
  readable = static_cast<bool>(can.supportedUsageFlags & Usage::eTransferSrc);

  // The lowest bit is "opaque".
  const auto blends = static_cast<std::uint32_t>(can.supportedCompositeAlpha);
  const std::uint32_t count = std::max(can.minImageCount, 3U);
  vk::SwapchainCreateInfoKHR info(
      {}, *d.surface, can.maxImageCount > 0 ? std::min(count, can.maxImageCount) : count, format,
      vk::ColorSpaceKHR::eSrgbNonlinear, extent, 1,
      Usage::eColorAttachment | Usage::eTransferDst | (can.supportedUsageFlags & Usage::eTransferSrc));
  info.preTransform = can.currentTransform;
  info.compositeAlpha = static_cast<vk::CompositeAlphaFlagBitsKHR>(blends & (~blends + 1));
  // The one mode that every device has, and that drops no image.
  info.presentMode = vk::PresentModeKHR::eFifo;
  if (paced &&
      std::ranges::count(d.physical.getSurfacePresentModesKHR(*d.surface), vk::PresentModeKHR::eMailbox) > 0)
    info.presentMode = vk::PresentModeKHR::eMailbox;
  // Hidden pixels must be kept too: the overlay is used again, and a screenshot reads them.
  info.clipped = VK_FALSE;
  if (old != nullptr) info.oldSwapchain = *old->chain;
  chain = vk::raii::SwapchainKHR(d.device, info);

  for (const auto image : chain.getImages()) add_image(d.device, image, format, pass);
}

Swapchain::Swapchain(const gpu::Device& device, vk::Format format, vk::RenderPass pass, Size wanted)
    : size(wanted), readable(true) {
  using Usage = vk::ImageUsageFlagBits;
  const vk::raii::Device& vulkan = device.native().device;
  own_image = vk::raii::Image(vulkan, {{},
                                       vk::ImageType::e2D,
                                       format,
                                       vk::Extent3D(size.width, size.height, 1),
                                       1,
                                       1,
                                       vk::SampleCountFlagBits::e1,
                                       vk::ImageTiling::eOptimal,
                                       Usage::eColorAttachment | Usage::eTransferDst | Usage::eTransferSrc});
  const vk::MemoryRequirements needs = own_image.getMemoryRequirements();
  own_memory = vk::raii::DeviceMemory(
      vulkan, vk::MemoryAllocateInfo(needs.size, std::countr_zero(needs.memoryTypeBits)));
  own_image.bindMemory(*own_memory, 0);
  add_image(vulkan, *own_image, format, pass);
}

void Swapchain::add_image(const vk::raii::Device& device, vk::Image image, vk::Format format,
                          vk::RenderPass pass) {
  Image& made = images.emplace_back();
  made.image = image;
  made.view = vk::raii::ImageView(
      device, {{}, image, vk::ImageViewType::e2D, format, {}, {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1}});
  made.framebuffer = vk::raii::Framebuffer(
      device, vk::FramebufferCreateInfo({}, pass, *made.view, size.width, size.height, 1));
  made.drawn = vk::raii::Semaphore(device, vk::SemaphoreCreateInfo());
}

}  // namespace panelscope::ui
