// The one place where a back end is chosen and made.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/glass/glass.hpp"

namespace panelscope {

namespace gpu {
class Device;
}

/// What `--device` says.
struct DeviceChoice {
  enum class Kind : std::uint8_t {
    best,  ///< A GPU that can run the shaders, or else `cpu`.
    cpu,
    vulkan,
  };

  /// "cpu", "vulkan" or the number of a Vulkan device. Throws Error, which starts with `place`, for anything
  /// else.
  static DeviceChoice parse(std::string_view text, std::string_view place);
  /// What PANELSCOPE_DEVICE in the environment says, or else the best.
  static DeviceChoice usual();

  Kind kind = Kind::best;
  /// Of a Vulkan device; by default the best of them.
  std::optional<int> index = std::nullopt;

  auto operator<=>(const DeviceChoice&) const = default;
};

/// Hears of each GPU that the default passes over, and why.
using DeviceNotes = std::function<void(const std::string&)>;

/// A window passes the device that it has opened, so that the image need not leave that device. Throws Error
/// if there is no such device.
std::unique_ptr<Backend> open_backend(const DeviceChoice& choice = DeviceChoice::usual(),
                                      const DeviceNotes& notes = {},
                                      std::shared_ptr<const gpu::Device> of_window = nullptr);

struct DeviceEntry {
  DeviceChoice choice;
  /// As `Backend::name` gives it.
  std::string name;
  /// "cpu", or of a Vulkan device "software", "virtual", "integrated" or "discrete".
  std::string_view kind;
  /// The instruction set and the threads, or why the default passes it over.
  std::string remark;
  bool fit = true;
  bool is_default = false;
};

/// `cpu`, and then the Vulkan devices by number.
std::vector<DeviceEntry> list_devices();

/// For a frame that records a Vulkan device's name: that very device, or else one of its kind. Nothing if
/// there is none.
std::optional<DeviceChoice> vulkan_device_like(const std::string& recorded,
                                               const std::vector<DeviceEntry>& entries);

}  // namespace panelscope
