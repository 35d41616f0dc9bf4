// What the glass keeps from frame to frame, in the host's memory. Every back end gives it in the layout of
// shaders/passes/state.glsl.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

#include "engine/glass/model/shader_interface.hpp"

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

  /// The bytes of a state, which lies in whole tiles.
  static std::size_t bytes_for(std::size_t triads, std::size_t rows) {
    return sizeof(Triad) * tiles_for(triads) * tiles_for(rows) * kSide * kSide;
  }

  /// Of glass with so many triads in a row. `owner` keeps `memory` alive, and is the back end's to choose.
  StateCopy(std::shared_ptr<void> owner, std::span<std::byte> memory, int triads)
      : owner_(std::move(owner)), memory_(memory), tiles_across_(tiles_for(triads)) {}
  StateCopy(StateCopy&&) = default;
  StateCopy& operator=(StateCopy&&) = default;

  [[nodiscard]] std::span<const std::byte> bytes() const { return memory_; }
  [[nodiscard]] const Triad& at(int triad, int row) const { return triads()[index_of(triad, row)]; }
  Triad& at(int triad, int row) { return triads()[index_of(triad, row)]; }

 private:
  static constexpr std::size_t kSide = shader::kStateTileSide;

  static std::size_t tiles_for(std::size_t count) { return (count + kSide - 1) / kSide; }
  [[nodiscard]] Triad* triads() const { return reinterpret_cast<Triad*>(memory_.data()); }
  [[nodiscard]] std::size_t index_of(std::size_t triad, std::size_t row) const {
    return ((row / kSide * tiles_across_ + triad / kSide) * kSide + row % kSide) * kSide + triad % kSide;
  }

  std::shared_ptr<void> owner_;
  std::span<std::byte> memory_;
  std::size_t tiles_across_;
};

}  // namespace panelscope
