// A buffer with its own memory.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/glass/vulkan/device.hpp"

namespace panelscope::gpu {

enum class Memory : std::uint8_t {
  device,    ///< What shaders read and write.
  upload,    ///< The host writes it, to be copied to the device.
  readback,  ///< The host reads what was copied from the device.
};

class Buffer {
 public:
  Buffer(const Device& device, std::size_t bytes, Memory memory);
  Buffer(Buffer&& other) noexcept;
  Buffer& operator=(Buffer&& other) noexcept;
  ~Buffer();

  [[nodiscard]] std::size_t size() const { return size_; }
  /// The host's view, which is coherent and needs no flush. Empty for device memory, except on a software
  /// device.
  [[nodiscard]] std::span<std::byte> mapped() const { return mapped_; }

  struct Native;
  [[nodiscard]] const Native& native() const { return *native_; }

 private:
  std::unique_ptr<Native> native_;
  std::size_t size_;
  std::span<std::byte> mapped_;
};

/// Mapped memory may be uncached, and is then very slow to read in small pieces.
inline std::vector<std::byte> bulk_copy(std::span<const std::byte> mapped) {
  return {mapped.data(), mapped.data() + mapped.size()};
}

}  // namespace panelscope::gpu
