// One of the frames in flight: its commands, and the memory that its uploads go through.
#pragma once

#include <cstring>

#include "engine/glass/vulkan/compute.hpp"

namespace panelscope::gpu {

class Submission {
 public:
  /// `staging_bytes` must hold all that is uploaded between two calls of `begin`.
  Submission(const Device& device, std::size_t staging_bytes)
      : staging_(device, staging_bytes, Memory::upload), commands_(device) {}

  /// Waits until the device is done with the last submission.
  void begin() {
    commands_.begin();
    used_ = 0;
  }

  template <class Items>
  void upload(const Items& items, const Buffer& to) {
    const std::span<const std::byte> bytes = std::as_bytes(std::span(items));
    std::memcpy(staging_.mapped().data() + used_, bytes.data(), bytes.size());
    commands_.copy(staging_, used_, to, bytes.size());
    used_ += bytes.size();
  }

  [[nodiscard]] Commands& commands() { return commands_; }

 private:
  Buffer staging_;
  Commands commands_;
  std::size_t used_ = 0;
};

}  // namespace panelscope::gpu
