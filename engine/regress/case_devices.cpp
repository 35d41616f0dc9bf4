#include "engine/regress/case_devices.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/emulator/provenance.hpp"

namespace panelscope::regress {

CaseDevices::Choice CaseDevices::for_baseline(const std::filesystem::path& file) {
  std::error_code ignored;
  if (given_.kind != DeviceChoice::Kind::best || !std::filesystem::is_regular_file(file, ignored))
    return {given_};
  std::string recorded;
  try {
    recorded = Provenance::from(read_leading_png_text(file)).value_or(Provenance{}).device;
  } catch (const Error&) {
    return {given_};  // Comparing the frame reports the damage.
  }
  if (recorded.empty()) return {.device = given_, .unrecorded = true};
  if (recorded == kCpuDevice) return {{DeviceChoice::Kind::cpu}};
  if (const std::optional<DeviceChoice> like = vulkan_device_like(recorded, present())) return {*like};
  return {
      given_,
      fmt::format(
          "its baselines were made on {}, and no such device is here; another may round one step differently",
          recorded)};
}

std::optional<DeviceChoice> CaseDevices::released_default() {
  const std::vector<DeviceEntry>& entries = present();
  const bool on_cpu = entries.front().is_default;
  if (!on_cpu || std::none_of(entries.begin() + 1, entries.end(), std::mem_fn(&DeviceEntry::fit)))
    return std::nullopt;
  return DeviceChoice{DeviceChoice::Kind::vulkan};
}

std::unique_ptr<Backend> CaseDevices::open(const DeviceChoice& device) {
  const std::scoped_lock lock(mutex_);
  return open_backend(device, [this](const std::string& note) {
    if (notes_ && noted_.insert(note).second) notes_(note);
  });
}

const std::vector<DeviceEntry>& CaseDevices::present() {
  const std::scoped_lock lock(mutex_);
  if (!present_) present_ = list_devices();
  return *present_;
}

}  // namespace panelscope::regress
