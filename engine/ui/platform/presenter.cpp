#include "engine/ui/platform/presenter.hpp"

#include <cstring>

#include "engine/base/error.hpp"
#include "engine/glass/vulkan/vulkan_glass.hpp"

namespace panelscope::ui {
namespace {

using Stage = vk::PipelineStageFlagBits;
using Touch = vk::AccessFlagBits;

struct ImageUse {
  vk::ImageLayout layout;
  vk::PipelineStageFlags stage;
  vk::AccessFlags access;
};

// The wait for an acquired image is at the transfer stage, so the first barrier starts there.
constexpr ImageUse kBlank{vk::ImageLayout::eUndefined, Stage::eTransfer, {}};
constexpr ImageUse kKept{vk::ImageLayout::ePresentSrcKHR, Stage::eTransfer, {}};
constexpr ImageUse kCopiedTo{vk::ImageLayout::eTransferDstOptimal, Stage::eTransfer, Touch::eTransferWrite};
constexpr ImageUse kDrawnOn{vk::ImageLayout::eColorAttachmentOptimal, Stage::eColorAttachmentOutput,
                            Touch::eColorAttachmentRead | Touch::eColorAttachmentWrite};
constexpr ImageUse kCopiedFrom{vk::ImageLayout::eTransferSrcOptimal, Stage::eTransfer, Touch::eTransferRead};
constexpr ImageUse kPresented{vk::ImageLayout::ePresentSrcKHR, Stage::eBottomOfPipe, {}};

vk::Rect2D vulkan_rect(Rect rect) {
  return {{rect.x, rect.y},
          {static_cast<std::uint32_t>(rect.width), static_cast<std::uint32_t>(rect.height)}};
}

vk::BufferImageCopy copy_region(Rect rect) {
  const vk::Rect2D area = vulkan_rect(rect);
  return {0,
          0,
          0,
          {vk::ImageAspectFlagBits::eColor, 0, 0, 1},
          vk::Offset3D(area.offset, 0),
          vk::Extent3D(area.extent, 1)};
}

std::vector<vk::ClearRect> rects_around(Rect hole, Size size) {
  std::vector<vk::ClearRect> rects;
  for (const Rect rect : {Rect{0, 0, size.width, hole.y}, Rect{0, hole.y, hole.x, hole.height},
                          Rect{hole.right(), hole.y, size.width - hole.right(), hole.height},
                          Rect{0, hole.bottom(), size.width, size.height - hole.bottom()}}) {
    if (!rect.empty()) rects.emplace_back(vulkan_rect(rect), 0, 1);
  }
  return rects;
}

bool has_overlay(const Swapchain::Image& image, const Scene& scene) {
  return scene.overlay_hash && image.holds == std::pair(*scene.overlay_hash, scene.target);
}

vk::raii::RenderPass overlay_pass(const vk::raii::Device& device, vk::Format format) {
  const vk::AttachmentDescription attachment(
      {}, format, vk::SampleCountFlagBits::e1, vk::AttachmentLoadOp::eLoad, vk::AttachmentStoreOp::eStore,
      vk::AttachmentLoadOp::eDontCare, vk::AttachmentStoreOp::eDontCare, kDrawnOn.layout, kDrawnOn.layout);
  const vk::AttachmentReference color(0, kDrawnOn.layout);
  const vk::SubpassDescription subpass({}, vk::PipelineBindPoint::eGraphics, {}, color);
  return {device, vk::RenderPassCreateInfo({}, attachment, subpass)};
}

}  // namespace

Presenter::Presenter(const Window& window, const gpu::Device& device)
    : window_(window),
      device_(device),
      by_host_(device.software() && window.shares_memory()),
      format_(window_format(device)),
      pass_(overlay_pass(device.native().device, format_)) {
  const gpu::Device::Native& d = device.native();
  for (Slot& slot : slots_) {
    slot.pool = vk::raii::CommandPool(d.device, {{}, d.queue_family});
    slot.commands =
        std::move(d.device.allocateCommandBuffers({*slot.pool, vk::CommandBufferLevel::ePrimary, 1}).front());
    slot.done = vk::raii::Fence(d.device, vk::FenceCreateInfo(vk::FenceCreateFlagBits::eSignaled));
    slot.acquired = vk::raii::Semaphore(d.device, vk::SemaphoreCreateInfo());
    if (d.timestamp_bits > 0)
      slot.timestamps = vk::raii::QueryPool(d.device, {{}, vk::QueryType::eTimestamp, 2});
  }
}

Size Presenter::prepare() {
  const Size drawable = window_.drawable_size();
  if (drawable.empty()) return {};
  if (made_for_ != drawable || swapchain_->size.empty()) {
    device_.drain();
    swapchain_ = by_host_ ? std::make_unique<Swapchain>(device_, format_, *pass_, drawable)
                          : std::make_unique<Swapchain>(device_, format_, *pass_, drawable, swapchain_.get());
    made_for_ = drawable;
  }
  return swapchain_->size;
}

void Presenter::wait_for(Slot& slot) {
  const gpu::Device::Native& d = device_.native();
  static_cast<void>(d.device.waitForFences(*slot.done, VK_TRUE, UINT64_MAX));
  overlay_ms_ = std::exchange(slot.timed, false) ? gpu::elapsed_ms(d, slot.timestamps).value_or(0) : 0;
}

void Presenter::forget_overlay() {
  if (by_host_ && swapchain_) swapchain_->images.front().holds.reset();
}

bool Presenter::present(const Scene& scene, Picture* screenshot) {
  Slot& slot = slots_[turn_++ % slots_.size()];
  wait_for(slot);
  if (by_host_ && screenshot == nullptr && has_overlay(swapchain_->images.front(), scene)) {
    if (const std::span<const std::byte> pixels = scene.glass.host_bytes(); !pixels.empty())
      return show_by_host(pixels, scene.target);
  }
  const bool read_back = by_host_ || screenshot != nullptr;
  if (read_back && !swapchain_->pixels) {
    if (!swapchain_->readable)
      throw Error("{}: cannot read the window back for --screenshot", device_.name());
    swapchain_->pixels.emplace(device_, std::size_t{4} * swapchain_->size.width * swapchain_->size.height,
                               gpu::Memory::readback);
  }
  if (!(by_host_ ? present_by_host(slot, scene) : present_by_swapchain(slot, scene, read_back))) return false;
  if (screenshot != nullptr) {
    wait_for(slot);
    *screenshot = picture_of(*swapchain_->pixels);
  }
  return true;
}

bool Presenter::present_by_host(Slot& slot, const Scene& scene) {
  const gpu::Device::Native& d = device_.native();
  record(slot, swapchain_->images.front(), scene, true);
  d.device.resetFences(*slot.done);
  d.queue.submit(vk::SubmitInfo().setCommandBuffers(*slot.commands), *slot.done);
  wait_for(slot);
  return show_by_host(swapchain_->pixels->mapped(), {0, 0, swapchain_->size.width, swapchain_->size.height});
}

const gpu::Buffer& Presenter::on_device(const ScreenImage& image) {
  if (const auto* own = dynamic_cast<const DeviceImage*>(&image)) return own->buffer();
  const std::span<const std::byte> bytes = image.host_bytes();
  // The last frame may still be copying from the buffer.
  device_.drain();
  if (!upload_ || upload_->size() < bytes.size()) upload_.emplace(device_, bytes.size(), gpu::Memory::upload);
  std::memcpy(upload_->mapped().data(), bytes.data(), bytes.size());
  return *upload_;
}

bool Presenter::show_by_host(std::span<const std::byte> pixels, Rect place) {
  const bool shown = window_.show_pixels(pixels.data(), place, swapchain_->size, blue_first());
  if (!shown) forget_overlay();
  return shown;
}

bool Presenter::present_by_swapchain(Slot& slot, const Scene& scene, bool read_back) {
  const gpu::Device::Native& d = device_.native();
  try {
    const auto [acquired, index] = swapchain_->chain.acquireNextImage(UINT64_MAX, *slot.acquired);
    Swapchain::Image& image = swapchain_->images[index];
    record(slot, image, scene, read_back);
    d.device.resetFences(*slot.done);
    d.queue.submit(vk::SubmitInfo(*slot.acquired, kBlank.stage, *slot.commands, *image.drawn), *slot.done);
    const vk::Result presented =
        d.queue.presentKHR(vk::PresentInfoKHR(*image.drawn, *swapchain_->chain, index));
    if (acquired != vk::Result::eSuccess || presented != vk::Result::eSuccess) made_for_.reset();
    return true;
  } catch (const vk::OutOfDateKHRError&) {
    made_for_.reset();
    return false;
  }
}

void Presenter::record(Slot& slot, Swapchain::Image& image, const Scene& scene, bool read_back) {
  const vk::raii::CommandBuffer& commands = slot.commands;
  const bool keep = has_overlay(image, scene);
  image.holds.reset();
  if (scene.overlay_hash) image.holds.emplace(*scene.overlay_hash, scene.target);
  const ImageUse& left_as = by_host_ ? kCopiedFrom : kKept;
  ImageUse use = keep ? left_as : kBlank;
  const auto turn_to = [&](const ImageUse& next) {
    const vk::ImageMemoryBarrier barrier(use.access, next.access, use.layout, next.layout,
                                         VK_QUEUE_FAMILY_IGNORED, VK_QUEUE_FAMILY_IGNORED, image.image,
                                         {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1});
    commands.pipelineBarrier(use.stage, next.stage, {}, {}, {}, barrier);
    use = next;
  };

  slot.pool.reset();
  commands.begin({vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
  commands.pipelineBarrier(Stage::eComputeShader, Stage::eTransfer, {},
                           vk::MemoryBarrier(Touch::eShaderWrite, Touch::eTransferRead), {}, {});
  turn_to(kCopiedTo);
  commands.copyBufferToImage(*on_device(scene.glass).native().buffer, image.image, use.layout,
                             copy_region(scene.target));
  if (!keep) {
    turn_to(kDrawnOn);
    record_overlay(slot, image, scene);
  }
  if (read_back) {
    const Size size = swapchain_->size;
    turn_to(kCopiedFrom);
    commands.copyImageToBuffer(image.image, use.layout, *swapchain_->pixels->native().buffer,
                               copy_region({0, 0, size.width, size.height}));
    commands.pipelineBarrier(Stage::eTransfer, Stage::eHost, {},
                             vk::MemoryBarrier(Touch::eTransferWrite, Touch::eHostRead), {}, {});
  }
  if (!by_host_) turn_to(kPresented);
  commands.end();
}

void Presenter::record_overlay(Slot& slot, const Swapchain::Image& image, const Scene& scene) {
  const vk::raii::CommandBuffer& commands = slot.commands;
  const Size size = swapchain_->size;
  slot.timed = static_cast<bool>(*slot.timestamps);
  if (slot.timed) {
    commands.resetQueryPool(*slot.timestamps, 0, 2);
    commands.writeTimestamp(Stage::eBottomOfPipe, *slot.timestamps, 0);
  }
  commands.beginRenderPass({*pass_, *image.framebuffer, vulkan_rect({0, 0, size.width, size.height})},
                           vk::SubpassContents::eInline);
  if (const std::vector<vk::ClearRect> rects = rects_around(scene.target, size); !rects.empty()) {
    commands.clearAttachments(
        vk::ClearAttachment(vk::ImageAspectFlagBits::eColor, 0,
                            vk::ClearColorValue(std::array{scene.background.r, scene.background.g,
                                                           scene.background.b, scene.background.a})),
        rects);
  }
  scene.draw_overlay(*commands);
  commands.endRenderPass();
  if (slot.timed) commands.writeTimestamp(Stage::eBottomOfPipe, *slot.timestamps, 1);
}

Picture Presenter::picture_of(const gpu::Buffer& readback) const {
  Picture picture(swapchain_->size.width, swapchain_->size.height);
  const std::vector<std::byte> bytes = gpu::bulk_copy(readback.mapped());
  for (std::size_t i = 0; i < picture.rgb.size(); ++i)
    picture.rgb[i] = static_cast<std::uint8_t>(bytes[i / 3 * 4 + (blue_first() ? 2 - i % 3 : i % 3)]);
  return picture;
}

}  // namespace panelscope::ui
