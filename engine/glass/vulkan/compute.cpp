#include "engine/glass/vulkan/compute.hpp"

#include <algorithm>
#include <cstring>

#include "engine/base/error.hpp"
#include "engine/glass/vulkan/native.hpp"

namespace panelscope::gpu {
namespace {

constexpr std::uint32_t kPushBytes = 128;
constexpr auto kCompute = vk::ShaderStageFlagBits::eCompute;
constexpr auto kStages = vk::PipelineStageFlagBits::eComputeShader | vk::PipelineStageFlagBits::eTransfer;
constexpr auto kWrites = vk::AccessFlagBits::eShaderWrite | vk::AccessFlagBits::eTransferWrite;

vk::DescriptorType descriptor_type(Access access) {
  using enum vk::DescriptorType;
  return std::array{eUniformBuffer, eStorageBuffer, eUniformTexelBuffer,
                    eStorageTexelBuffer}[static_cast<std::size_t>(access.kind)];
}

vk::Format texel_format(Access::Texel texel) {
  switch (texel) {
    case Access::Texel::r32ui: return vk::Format::eR32Uint;
    case Access::Texel::r32f: return vk::Format::eR32Sfloat;
    case Access::Texel::rgba32ui: return vk::Format::eR32G32B32A32Uint;
    default: return vk::Format::eR32G32B32A32Sfloat;
  }
}

std::size_t largest_binding(const vk::PhysicalDeviceLimits& limits, Access access) {
  if (access.kind == Access::Kind::uniform) return limits.maxUniformBufferRange;
  if (access.kind == Access::Kind::storage) return limits.maxStorageBufferRange;
  return std::size_t{limits.maxTexelBufferElements} *
         (access.texel == Access::Texel::r32ui || access.texel == Access::Texel::r32f ? 4 : 16);
}

}  // namespace

std::string layout_shortfall(std::span<const Access> bindings, const VkPhysicalDeviceLimits& limits) {
  struct Demand {
    std::string_view what;
    std::int64_t needed;
    std::int64_t given;
  };
  const auto count = [&](Access::Kind kind) { return std::ranges::count(bindings, kind, &Access::kind); };
  using enum Access::Kind;
  // Texel buffers count as images.
  for (const auto& [what, needed, given] : std::initializer_list<Demand>{
           {"uniform buffers", count(uniform),
            std::min(limits.maxPerStageDescriptorUniformBuffers, limits.maxDescriptorSetUniformBuffers)},
           {"storage buffers", count(storage),
            std::min(limits.maxPerStageDescriptorStorageBuffers, limits.maxDescriptorSetStorageBuffers)},
           {"sampled images", count(uniform_texels),
            std::min(limits.maxPerStageDescriptorSampledImages, limits.maxDescriptorSetSampledImages)},
           {"storage images", count(storage_texels),
            std::min(limits.maxPerStageDescriptorStorageImages, limits.maxDescriptorSetStorageImages)},
           {"resources", std::ssize(bindings), limits.maxPerStageResources},
           {"bytes of push constants", kPushBytes, limits.maxPushConstantsSize}}) {
    if (needed > given) return fmt::format("it gives a shader {} {}, and {} are needed", given, what, needed);
  }
  return {};
}

struct Layout::Native {
  std::vector<Access> bindings;
  vk::raii::DescriptorSetLayout set{nullptr};
  vk::raii::PipelineLayout pipeline{nullptr};
};

Layout::Layout(const Device& device, std::vector<Access> bindings) : native_(std::make_unique<Native>()) {
  if (const std::string shortfall = layout_shortfall(bindings, device.native().limits); !shortfall.empty())
    throw Error("{}: {}; --device picks another device", device.name(), shortfall);
  std::vector<vk::DescriptorSetLayoutBinding> entries;
  entries.reserve(bindings.size());
  for (const Access access : bindings)
    entries.emplace_back(entries.size(), descriptor_type(access), 1, kCompute);
  native_->bindings = std::move(bindings);
  native_->set = vk::raii::DescriptorSetLayout(device.native().device, {{}, entries});
  const vk::PushConstantRange push(kCompute, 0, kPushBytes);
  native_->pipeline = vk::raii::PipelineLayout(device.native().device, {{}, *native_->set, push});
}

Layout::~Layout() = default;

struct BindingSet::Native {
  std::vector<vk::raii::BufferView> views;
  vk::raii::DescriptorPool pool{nullptr};
  vk::raii::DescriptorSet set{nullptr};
};

BindingSet::BindingSet(const Device& device, const Layout& layout, std::span<const Buffer* const> buffers)
    : native_(std::make_unique<Native>()) {
  const Device::Native& d = device.native();
  const std::vector<Access>& bindings = layout.native().bindings;
  std::vector<vk::DescriptorPoolSize> sizes;
  sizes.reserve(bindings.size());
  for (const Access access : bindings) sizes.emplace_back(descriptor_type(access), 1);
  native_->pool =
      vk::raii::DescriptorPool(d.device, {vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet, 1, sizes});
  native_->set = std::move(d.device.allocateDescriptorSets({*native_->pool, *layout.native().set}).front());

  for (std::uint32_t i = 0; i < bindings.size(); ++i) {
    if (buffers[i]->size() > largest_binding(d.limits, bindings[i])) {
      throw Error("{}: cannot bind a buffer of {} MiB; use a smaller panel, or --device cpu", d.name,
                  buffers[i]->size() >> 20);
    }
    const vk::DescriptorBufferInfo whole(*buffers[i]->native().buffer, 0, VK_WHOLE_SIZE);
    vk::WriteDescriptorSet write(*native_->set, i, 0, 1, descriptor_type(bindings[i]), nullptr, &whole);
    if (bindings[i].texel != Access::Texel::none) {
      const vk::BufferViewCreateInfo view({}, whole.buffer, texel_format(bindings[i].texel), 0,
                                          VK_WHOLE_SIZE);
      write.setPTexelBufferView(&*native_->views.emplace_back(d.device, view));
    }
    d.device.updateDescriptorSets(write, {});
  }
}

BindingSet::~BindingSet() = default;

struct Program::Native {
  vk::PipelineLayout layout;
  vk::raii::Pipeline pipeline{nullptr};
};

Program::Program(const Device& device, const Layout& layout, std::string_view spirv,
                 std::span<const std::uint32_t> constants)
    : native_(std::make_unique<Native>()) {
  std::vector<std::uint32_t> words(spirv.size() / 4);
  std::memcpy(words.data(), spirv.data(), words.size() * 4);
  const vk::raii::ShaderModule shader(device.native().device, {{}, words});
  std::vector<vk::SpecializationMapEntry> entries;
  entries.reserve(constants.size());
  for (std::uint32_t id = 0; id < constants.size(); ++id) entries.emplace_back(id, 4 * id, 4);
  const vk::SpecializationInfo values(entries.size(), entries.data(), constants.size_bytes(),
                                      constants.data());
  native_->layout = *layout.native().pipeline;
  native_->pipeline = vk::raii::Pipeline(
      device.native().device, nullptr,
      vk::ComputePipelineCreateInfo({}, {{}, kCompute, *shader, "main", &values}, native_->layout));
}

Program::~Program() = default;

struct Commands::Native {
  vk::raii::CommandPool pool{nullptr};
  vk::raii::CommandBuffer buffer{nullptr};
  vk::raii::Fence done{nullptr};
  vk::raii::QueryPool timestamps{nullptr};
};

Commands::Commands(const Device& device) : device_(device), native_(std::make_unique<Native>()) {
  const Device::Native& d = device.native();
  native_->pool = vk::raii::CommandPool(d.device, {{}, d.queue_family});
  native_->buffer = std::move(
      d.device.allocateCommandBuffers({*native_->pool, vk::CommandBufferLevel::ePrimary, 1}).front());
  native_->done = vk::raii::Fence(d.device, vk::FenceCreateInfo());
  if (d.timestamp_bits > 0)
    native_->timestamps = vk::raii::QueryPool(d.device, {{}, vk::QueryType::eTimestamp, 2});
}

Commands::~Commands() {
  if (pending_) device_.drain();
}

void Commands::begin() {
  wait();
  native_->pool.reset();
  native_->buffer.begin({vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
  barrier();
  if (!*native_->timestamps) return;
  native_->buffer.resetQueryPool(*native_->timestamps, 0, 2);
  native_->buffer.writeTimestamp(vk::PipelineStageFlagBits::eBottomOfPipe, *native_->timestamps, 0);
}

void Commands::copy(const Buffer& from, std::size_t from_offset, const Buffer& to, std::size_t bytes,
                    std::size_t to_offset) {
  native_->buffer.copyBuffer(*from.native().buffer, *to.native().buffer,
                             vk::BufferCopy(from_offset, to_offset, bytes));
}

void Commands::clear(const Buffer& buffer) {
  native_->buffer.fillBuffer(*buffer.native().buffer, 0, VK_WHOLE_SIZE, 0);
}

void Commands::dispatch(const Program& program, const BindingSet& bindings,
                        std::span<const std::byte> push_constants, std::uint32_t groups_x,
                        std::uint32_t groups_y) {
  const vk::raii::CommandBuffer& buffer = native_->buffer;
  const vk::PipelineLayout layout = program.native().layout;
  buffer.bindPipeline(vk::PipelineBindPoint::eCompute, *program.native().pipeline);
  buffer.bindDescriptorSets(vk::PipelineBindPoint::eCompute, layout, 0, *bindings.native().set, {});
  buffer.pushConstants<std::byte>(layout, kCompute, 0,
                                  {static_cast<std::uint32_t>(push_constants.size()), push_constants.data()});
  buffer.dispatch(groups_x, groups_y, 1);
}

void Commands::barrier() {
  using Flag = vk::AccessFlagBits;
  const vk::MemoryBarrier all(kWrites,
                              kWrites | Flag::eShaderRead | Flag::eUniformRead | Flag::eTransferRead);
  native_->buffer.pipelineBarrier(kStages, kStages, {}, all, {}, {});
}

void Commands::submit() {
  const vk::raii::CommandBuffer& buffer = native_->buffer;
  const vk::MemoryBarrier to_host(kWrites, vk::AccessFlagBits::eHostRead);
  buffer.pipelineBarrier(kStages, vk::PipelineStageFlagBits::eHost, {}, to_host, {}, {});
  if (*native_->timestamps)
    buffer.writeTimestamp(vk::PipelineStageFlagBits::eBottomOfPipe, *native_->timestamps, 1);
  buffer.end();
  device_.native().queue.submit(vk::SubmitInfo().setCommandBuffers(*buffer), *native_->done);
  pending_ = true;
}

void Commands::wait() {
  if (!pending_) return;
  const Device::Native& d = device_.native();
  static_cast<void>(d.device.waitForFences(*native_->done, VK_TRUE, UINT64_MAX));
  d.device.resetFences(*native_->done);
  pending_ = false;
  if (*native_->timestamps) device_ms_ = elapsed_ms(d, native_->timestamps);
}

std::optional<double> elapsed_ms(const Device::Native& device, const vk::raii::QueryPool& timestamps) {
  const auto [result, ticks] =
      timestamps.getResult<std::array<std::uint64_t, 2>>(0, 2, 8, vk::QueryResultFlagBits::e64);
  if (result != vk::Result::eSuccess) return std::nullopt;
  const std::uint64_t elapsed = (ticks[1] - ticks[0]) & (UINT64_MAX >> (64 - device.timestamp_bits));
  return static_cast<double>(elapsed) * device.limits.timestampPeriod * 1e-6;
}

}  // namespace panelscope::gpu
