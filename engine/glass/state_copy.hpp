// What the glass keeps from frame to frame, in the host's memory. It lies in tiles of 16 by 16 triads, and a
// triad has four words, as in shaders/passes/state.glsl: one for each dot, and one for the ions of all three.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/glass/model/shader_interface.hpp"

namespace panelscope {

class StateCopy {
 public:
  struct Dot {
    std::uint16_t crystal;  ///< From 0 at rest to the top of the range.
    std::int16_t charge;    ///< The top of the range is `kChargeRangeV`.
  };
  /// Within a row of a tile: a triad's four words together, or the first words of all triads and then the
  /// second.
  enum class Order : std::uint8_t { by_triad, by_word };

  /// The bytes of a state, which lies in whole tiles.
  static std::size_t bytes_for(std::size_t triads, std::size_t rows) {
    return kWords * sizeof(Dot) * tiles_for(triads) * tiles_for(rows) * kSide * kSide;
  }

  /// Of glass with so many triads in a row. `owner` keeps `memory` alive. A back end may go on reading that,
  /// but writes to it only once no copy shares it.
  StateCopy(std::shared_ptr<void> owner, std::span<std::byte> memory, int triads, Order order)
      : owner_(std::move(owner)),
        memory_(memory),
        tiles_across_(tiles_for(triads)),
        triad_stride_(order == Order::by_triad ? kWords : 1),
        word_stride_(order == Order::by_triad ? 1 : kSide) {}

  [[nodiscard]] std::span<const std::byte> bytes() const { return memory_; }
  [[nodiscard]] Dot at(int triad, int row, int dot) const { return word(triad, row, dot); }
  void set(int triad, int row, int dot, Dot value) {
    if (owner_.use_count() > 1) {
      const auto own = std::make_shared<std::vector<std::byte>>(memory_.begin(), memory_.end());
      memory_ = *own;
      owner_ = own;
    }
    word(triad, row, dot) = value;
  }

 private:
  static constexpr std::size_t kSide = shader::kStateTileSide;
  static constexpr std::size_t kWords = 4;

  static std::size_t tiles_for(std::size_t count) { return (count + kSide - 1) / kSide; }
  [[nodiscard]] Dot& word(std::size_t triad, std::size_t row, std::size_t dot) const {
    const std::size_t tile_row = (row / kSide * tiles_across_ + triad / kSide) * kSide + row % kSide;
    return reinterpret_cast<Dot*>(
        memory_.data())[tile_row * kSide * kWords + triad % kSide * triad_stride_ + dot * word_stride_];
  }

  std::shared_ptr<void> owner_;
  std::span<std::byte> memory_;
  std::size_t tiles_across_;
  std::size_t triad_stride_;
  std::size_t word_stride_;
};

}  // namespace panelscope
