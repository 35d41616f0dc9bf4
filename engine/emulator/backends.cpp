#include "engine/emulator/backends.hpp"

#include <algorithm>
#include <cstdlib>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/glass/cpu/cpu_backend.hpp"
#include "engine/glass/vulkan/selection.hpp"
#include "engine/glass/vulkan/vulkan_glass.hpp"

namespace panelscope {
namespace {

constexpr std::string_view kSoftware = "software";

void pass_over(const gpu::DeviceInfo& device, std::string_view why, const DeviceNotes& notes) {
  if (notes) notes(fmt::format("{} is not used, since {}", device.name, why));
}

/// The software device is never the default, since the CPU back end is several times as fast.
std::optional<int> default_gpu(std::span<const gpu::DeviceInfo> devices, const DeviceNotes& notes) {
  const auto is_gpu = [](const gpu::DeviceInfo& device) {
    return device.kind != gpu::DeviceInfo::Kind::software;
  };
  for (const gpu::DeviceInfo& device : devices) {
    if (const std::string why = gpu::why_unfit(device); is_gpu(device) && !why.empty())
      pass_over(device, why, notes);
  }
  const std::optional<int> best = gpu::best_device(devices);
  return best && is_gpu(devices[*best]) && gpu::why_unfit(devices[*best]).empty() ? best : std::nullopt;
}

std::shared_ptr<const gpu::Device> open_default_gpu(const DeviceNotes& notes) {
  gpu::Driver driver;
  const std::optional<int> index = default_gpu(driver.devices(), notes);
  if (!index) return nullptr;
  const gpu::DeviceInfo info = driver.devices()[*index];
  try {
    return gpu::open_device(std::move(driver), index);
  } catch (const std::system_error& error) {
    pass_over(info, fmt::format("it cannot be opened: {}", error.what()), notes);
    return nullptr;
  }
}

}  // namespace

DeviceChoice DeviceChoice::parse(std::string_view text, std::string_view place) {
  constexpr int kLastIndex = 255;
  const std::string word = lower_case(text);
  if (word == kCpuDevice) return {Kind::cpu};
  if (word == "vulkan") return {Kind::vulkan};
  const long long index = parse_integer(word).value_or(-1);
  if (index < 0 || index > kLastIndex)
    throw Error("{} {}: it takes cpu, vulkan, or a number from 0 to {}; `panelscope list devices` shows them",
                place, text, kLastIndex);
  return {Kind::vulkan, static_cast<int>(index)};
}

DeviceChoice DeviceChoice::usual() {
  const char* setting = std::getenv("PANELSCOPE_DEVICE");
  return setting == nullptr || *setting == '\0' ? DeviceChoice{} : parse(setting, "PANELSCOPE_DEVICE");
}

std::unique_ptr<Backend> open_backend(const DeviceChoice& choice, const DeviceNotes& notes,
                                      std::shared_ptr<const gpu::Device> of_window) {
  std::shared_ptr<const gpu::Device> device;
  if (choice.kind == DeviceChoice::Kind::vulkan) {
    device = of_window ? std::move(of_window) : gpu::open_device(gpu::Driver(), choice.index);
  } else if (choice.kind == DeviceChoice::Kind::best && of_window) {
    if (default_gpu(std::span(&of_window->info(), 1), notes)) device = std::move(of_window);
  } else if (choice.kind == DeviceChoice::Kind::best && gpu::may_have_gpu()) {
    device = open_default_gpu(notes);
  }
  if (device) return std::make_unique<VulkanBackend>(std::move(device));
  return std::make_unique<CpuBackend>();
}

std::vector<DeviceEntry> list_devices() {
  constexpr std::array<std::string_view, 4> kKinds{kSoftware, "virtual", "integrated", "discrete"};
  const CpuBackend cpu;
  std::vector<DeviceEntry> entries{{{DeviceChoice::Kind::cpu}, cpu.name(), kCpuDevice, cpu.details()}};
  const gpu::Driver driver;
  for (int index = 0; const gpu::DeviceInfo& device : driver.devices()) {
    const std::string why = gpu::why_unfit(device);
    entries.push_back({{DeviceChoice::Kind::vulkan, index++},
                       device.name,
                       kKinds[static_cast<std::size_t>(device.kind)],
                       why,
                       why.empty()});
  }
  const DeviceChoice usual = DeviceChoice::usual();
  std::optional<int> index = usual.index;
  if (usual.kind == DeviceChoice::Kind::vulkan && !index) index = gpu::best_device(driver.devices());
  if (usual.kind == DeviceChoice::Kind::best && gpu::may_have_gpu())
    index = default_gpu(driver.devices(), {});
  for (DeviceEntry& entry : entries)
    entry.is_default = entry.choice.index == index && (index || usual.kind != DeviceChoice::Kind::vulkan);
  return entries;
}

std::optional<DeviceChoice> vulkan_device_like(const std::string& recorded,
                                               const std::vector<DeviceEntry>& entries) {
  // A name goes on with versions, as in "llvmpipe (LLVM 15.0.6, 256 bits)".
  const auto stem = [](std::string_view name) { return name.substr(0, name.find(" (")); };
  const bool software = recorded.starts_with("llvmpipe") || recorded.starts_with("SwiftShader");
  const auto likeness = [&](const DeviceEntry& entry) {
    if (entry.choice.kind != DeviceChoice::Kind::vulkan) return 0;
    if (entry.name == recorded) return 3;
    if (!entry.fit) return 0;
    return stem(entry.name) == stem(recorded) ? 2 : (entry.kind == kSoftware) == software ? 1 : 0;
  };
  const auto best = std::ranges::max_element(entries, {}, likeness);
  return best != entries.end() && likeness(*best) > 0 ? std::optional(best->choice) : std::nullopt;
}

}  // namespace panelscope
