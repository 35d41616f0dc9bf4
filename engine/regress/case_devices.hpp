// Which device runs each case. Devices round differently, so a case can pass at tolerance 0 only on the kind
// that made its baselines. Any thread may ask.
#pragma once

#include <filesystem>
#include <mutex>
#include <set>

#include "engine/emulator/backends.hpp"

namespace panelscope::regress {

class CaseDevices {
 public:
  /// A device that is `given` runs all cases.
  CaseDevices(const DeviceChoice& given, DeviceNotes notes) : given_(given), notes_(std::move(notes)) {}

  struct Choice {
    DeviceChoice device;
    /// Says so if the baseline's kind of device is not here.
    std::string note = {};
    /// Whether the baseline has lost its record, as in a PNG optimiser.
    bool unrecorded = false;
  };
  /// The file need not exist.
  Choice for_baseline(const std::filesystem::path& file);
  /// The Vulkan device that release 1.0.0 took by default, unless that is today's default too.
  std::optional<DeviceChoice> released_default();

  /// Each note is given once, however many are opened.
  std::unique_ptr<Backend> open(const DeviceChoice& device);

 private:
  /// Loads the Vulkan drivers when it is first needed.
  const std::vector<DeviceEntry>& present();

  DeviceChoice given_;
  DeviceNotes notes_;
  std::mutex mutex_;
  std::optional<std::vector<DeviceEntry>> present_;
  std::set<std::string> noted_;
};

}  // namespace panelscope::regress
