// The shaders on the smallest device that Vulkan allows, and the choice among devices.
#include <gmock/gmock.h>
#include <cstring>

#include "engine/glass/model/shader_interface.hpp"
#include "engine/glass/vulkan/programs.hpp"
#include "engine/glass/vulkan/selection.hpp"

namespace panelscope::test {
namespace {

using gpu::DeviceInfo;
using testing::HasSubstr;

/// From the table "Required Limits" of the Vulkan 1.1 specification.
VkPhysicalDeviceLimits guaranteed_limits() {
  VkPhysicalDeviceLimits limits{};
  limits.maxPerStageDescriptorUniformBuffers = 12;
  limits.maxPerStageDescriptorStorageBuffers = 4;
  limits.maxPerStageDescriptorSampledImages = 16;
  limits.maxPerStageDescriptorStorageImages = 4;
  limits.maxPerStageResources = 128;
  limits.maxDescriptorSetUniformBuffers = 72;
  limits.maxDescriptorSetStorageBuffers = 24;
  limits.maxDescriptorSetSampledImages = 96;
  limits.maxDescriptorSetStorageImages = 24;
  limits.maxPushConstantsSize = 128;
  limits.maxTexelBufferElements = 65536;
  return limits;
}

DeviceInfo small_device(DeviceInfo::Kind kind) {
  DeviceInfo device{"small", kind, VK_API_VERSION_1_1, guaranteed_limits(), 0};
  device.limits.maxTexelBufferElements = 1U << 27;
  return device;
}

TEST(Limits, TheLayoutOfEveryPipelineFitsWhatVulkanGuarantees) {
  EXPECT_EQ(gpu::layout_shortfall(shader::binding_accesses(), guaranteed_limits()), "");
  EXPECT_LE(sizeof(shader::FrameConstants), guaranteed_limits().maxPushConstantsSize);
  EXPECT_LE(sizeof(shader::ViewConstants), guaranteed_limits().maxPushConstantsSize);
}

TEST(Limits, AFifthBufferToWriteIsTooMany) {
  using Kind = gpu::Access::Kind;
  EXPECT_EQ(gpu::layout_shortfall(std::vector<gpu::Access>(5, {Kind::storage}), guaranteed_limits()),
            "it gives a shader 4 storage buffers, and 5 are needed");
  EXPECT_THAT(gpu::layout_shortfall(std::vector<gpu::Access>(5, {Kind::storage_texels}), guaranteed_limits()),
              HasSubstr("4 storage images"));
  EXPECT_THAT(
      gpu::layout_shortfall(std::vector<gpu::Access>(17, {Kind::uniform_texels}), guaranteed_limits()),
      HasSubstr("16 sampled images"));
}

TEST(Limits, EveryShaderHasSmallWorkgroupsAndNeedsNoOptionalCapability) {
  // From the SPIR-V specification. Every Vulkan device has the capabilities Shader, SampledBuffer and
  // ImageBuffer.
  constexpr std::uint32_t kExecutionMode = 16, kCapability = 17, kLocalSize = 17;
  ASSERT_GE(embedded_shaders().size(), 10);
  for (const EmbeddedFile& file : embedded_shaders()) {
    std::vector<std::uint32_t> words(file.bytes.size() / 4);
    std::memcpy(words.data(), file.bytes.data(), file.bytes.size());
    std::uint32_t invocations = 0;
    for (std::size_t at = 5; at < words.size(); at += words[at] >> 16) {
      const std::uint32_t opcode = words[at] & 0xFFFF;
      if (opcode == kExecutionMode && words[at + 2] == kLocalSize)
        invocations = words[at + 3] * words[at + 4] * words[at + 5];
      if (opcode != kCapability) continue;
      EXPECT_THAT(words[at + 1], testing::AnyOf(1, 46, 47)) << file.name;
    }
    EXPECT_THAT(invocations, testing::AllOf(testing::Gt(0), testing::Le(128))) << file.name;
  }
}

TEST(Selection, ADeviceThatCannotRunTheShadersComesAfterAllThatCan) {
  std::vector devices{small_device(DeviceInfo::Kind::software), small_device(DeviceInfo::Kind::discrete),
                      small_device(DeviceInfo::Kind::integrated)};
  EXPECT_EQ(gpu::best_device(devices), 1);
  devices[1].limits.maxTexelBufferElements = 65536;
  EXPECT_THAT(gpu::why_unfit(devices[1]), HasSubstr("65536"));
  EXPECT_EQ(gpu::best_device(devices), 2);
  devices[2].api_version = VK_API_VERSION_1_0;
  EXPECT_EQ(gpu::best_device(devices), 0);
  devices[0].queue_family.reset();
  EXPECT_EQ(gpu::best_device(devices), 1) << "it can still show a window, and run small panels";
}

}  // namespace
}  // namespace panelscope::test
