// What the glass keeps from frame to frame, in the host's memory. shaders/state.glsl has its layout.
#pragma once

#include <array>
#include <cstdint>

#include "engine/glass/shader_interface.hpp"
#include "engine/gpu/buffer.hpp"

namespace panelscope {

class StateCopy {
 public:
  struct Dot {
    std::uint16_t crystal;  ///< From 0 at rest to the top of the range.
    std::int16_t charge;    ///< The top of the range is `kChargeRangeV`.
  };
  struct Triad {
    std::array<Dot, 3> dots;
    std::uint32_t ions;
  };

  StateCopy(const gpu::Device& device, std::size_t bytes, int triads)
      : buffer_(device, bytes, gpu::Memory::readback),
        triads_(reinterpret_cast<Triad*>(buffer_.mapped().data())),
        tiles_across_((triads + kSide - 1) / kSide) {}

  [[nodiscard]] const gpu::Buffer& buffer() const { return buffer_; }
  [[nodiscard]] const Triad& at(int triad, int row) const { return triads_[index_of(triad, row)]; }
  Triad& at(int triad, int row) { return triads_[index_of(triad, row)]; }

 private:
  static constexpr std::size_t kSide = shader::kStateTileSide;

  [[nodiscard]] std::size_t index_of(std::size_t triad, std::size_t row) const {
    return ((row / kSide * tiles_across_ + triad / kSide) * kSide + row % kSide) * kSide + triad % kSide;
  }

  gpu::Buffer buffer_;
  Triad* triads_;
  std::size_t tiles_across_;
};

}  // namespace panelscope
