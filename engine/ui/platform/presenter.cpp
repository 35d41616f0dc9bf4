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

void clear(const vk::raii::CommandBuffer& commands, Rect rect, glm::vec4 color) {
  commands.clearAttachments(
      vk::ClearAttachment(vk::ImageAspectFlagBits::eColor, 0,
                          vk::ClearColorValue(std::array{color.r, color.g, color.b, color.a})),
      vk::ClearRect(vulkan_rect(rect), 0, 1));
}

bool has_overlay(const Swapchain::Image& image, const Scene& scene) {
  return image.holds == std::pair(scene.overlay.hash, scene.target);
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
      beat_(WaylandBeat::of(window.handle())),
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
                          : std::make_unique<Swapchain>(device_, format_, *pass_, drawable, swapchain_.get(),
                                                        beat_ != nullptr);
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
  return by_host_ ? present_by_host(slot, scene, screenshot) : present_by_swapchain(slot, scene, screenshot);
}

void Presenter::make_readback() {
  if (swapchain_->pixels) return;
  if (!swapchain_->readable) throw Error("{}: cannot read the window back for --screenshot", device_.name());
  swapchain_->pixels.emplace(device_, std::size_t{4} * swapchain_->size.width * swapchain_->size.height,
                             gpu::Memory::readback);
}

bool Presenter::present_by_host(Slot& slot, const Scene& scene, Picture* screenshot) {
  // An even number, so that a plot does not swing with the polarity.
  constexpr int kFramesAnOverlay = 6;
  Swapchain::Image& image = swapchain_->images.front();
  const Size size = swapchain_->size;
  if (!window_.has_pixels(size)) {
    forget_overlay();
    return false;
  }
  const bool lags = scene.overlay_may_lag && ++layer_age_ < kFramesAnOverlay && image.holds &&
                    image.holds->second == scene.target;
  const bool redraws = !lags && !has_overlay(image, scene);
  const OverlayLayer::Put to_window = [&](const std::uint32_t* pixels, int stride, Rect place) {
    window_.put_pixels(pixels, stride, place, blue_first());
  };
  if (redraws) {
    const gpu::Device::Native& d = device_.native();
    make_readback();
    record(slot, image, scene, true);
    d.device.resetFences(*slot.done);
    d.queue.submit(vk::SubmitInfo().setCommandBuffers(*slot.commands), *slot.done);
    wait_for(slot);
    layer_.emplace(swapchain_->pixels->mapped(), size, scene.target);
    layer_->put_surroundings(to_window);
    layer_age_ = 0;
  }
  layer_->put_glass(scene.glass.host_bytes(), to_window);
  if (!window_.show_pixels(redraws ? Rect{0, 0, size.width, size.height} : scene.target)) {
    forget_overlay();
    return false;
  }
  if (screenshot == nullptr) return true;
  *screenshot = Picture(size.width, size.height);
  const OverlayLayer::Put to_picture = [&](const std::uint32_t* pixels, int stride, Rect place) {
    paste(*screenshot, pixels, stride, place);
  };
  layer_->put_surroundings(to_picture);
  layer_->put_glass(scene.glass.host_bytes(), to_picture);
  return true;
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

bool Presenter::present_by_swapchain(Slot& slot, const Scene& scene, Picture* screenshot) {
  // A compositor may neither want an image nor give one back while the window is hidden.
  constexpr std::chrono::milliseconds kPatience{100};
  if (beat_ && !beat_->wait(kPatience)) return false;
  const gpu::Device::Native& d = device_.native();
  if (screenshot != nullptr) make_readback();
  try {
    const auto [acquired, index] =
        swapchain_->chain.acquireNextImage(std::chrono::nanoseconds(kPatience).count(), *slot.acquired);
    if (acquired == vk::Result::eTimeout || acquired == vk::Result::eNotReady) return false;
    Swapchain::Image& image = swapchain_->images[index];
    record(slot, image, scene, screenshot != nullptr);
    d.device.resetFences(*slot.done);
    d.queue.submit(vk::SubmitInfo(*slot.acquired, kBlank.stage, *slot.commands, *image.drawn), *slot.done);
    if (beat_) beat_->ask();
    const vk::Result presented =
        d.queue.presentKHR(vk::PresentInfoKHR(*image.drawn, *swapchain_->chain, index));
    if (acquired != vk::Result::eSuccess || presented != vk::Result::eSuccess) made_for_.reset();
  } catch (const vk::OutOfDateKHRError&) {
    if (beat_) beat_->cancel();
    made_for_.reset();
    return false;
  }
  if (screenshot == nullptr) return true;
  wait_for(slot);
  const Size size = swapchain_->size;
  const std::vector<std::byte> pixels = gpu::bulk_copy(swapchain_->pixels->mapped());
  *screenshot = Picture(size.width, size.height);
  paste(*screenshot, reinterpret_cast<const std::uint32_t*>(pixels.data()), size.width,
        {0, 0, size.width, size.height});
  return true;
}

void Presenter::record(Slot& slot, Swapchain::Image& image, const Scene& scene, bool read_back) {
  const vk::raii::CommandBuffer& commands = slot.commands;
  const bool keep = has_overlay(image, scene) && !scene.overlay.covers_glass;
  image.holds.emplace(scene.overlay.hash, scene.target);
  ImageUse use = keep ? kKept : kBlank;
  const auto turn_to = [&](const ImageUse& next) {
    const vk::ImageMemoryBarrier barrier(use.access, next.access, use.layout, next.layout,
                                         VK_QUEUE_FAMILY_IGNORED, VK_QUEUE_FAMILY_IGNORED, image.image,
                                         {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1});
    commands.pipelineBarrier(use.stage, next.stage, {}, {}, {}, barrier);
    use = next;
  };

  slot.pool.reset();
  commands.begin({vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
  if (!by_host_) {
    commands.pipelineBarrier(Stage::eComputeShader, Stage::eTransfer, {},
                             vk::MemoryBarrier(Touch::eShaderWrite, Touch::eTransferRead), {}, {});
    turn_to(kCopiedTo);
    commands.copyBufferToImage(*on_device(scene.glass).native().buffer, image.image, use.layout,
                               copy_region(scene.target));
  }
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
  for (const Rect rect : rects_around(scene.target, size)) clear(commands, rect, scene.background);
  if (by_host_ && !scene.target.empty()) clear(commands, scene.target, glm::vec4(0));
  scene.draw_overlay(*commands);
  commands.endRenderPass();
  if (slot.timed) commands.writeTimestamp(Stage::eBottomOfPipe, *slot.timestamps, 1);
}

void Presenter::paste(Picture& picture, const std::uint32_t* pixels, int stride, Rect place) const {
  for (int y = 0; y < place.height; ++y, pixels += stride) {
    for (int x = 0; x < place.width; ++x) {
      for (int channel = 0; channel < 3; ++channel)
        picture.at(place.x + x, place.y + y, channel) =
            static_cast<std::uint8_t>(pixels[x] >> 8 * (blue_first() ? 2 - channel : channel));
    }
  }
}

}  // namespace panelscope::ui
