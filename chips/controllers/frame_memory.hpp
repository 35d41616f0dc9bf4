// A controller's frame memory, and the way of a pixel into it: unpacking from the bus, and the address
// counters.
#pragma once

#include "chips/controllers/registers.hpp"

namespace panelscope::chips {

/// Red, green and blue, of 6 bits each.
using PixelCodes = std::array<std::uint8_t, 3>;

class FrameMemory {
 public:
  /// It is random at power-up, by `seed`.
  FrameMemory(MemorySize size, std::uint32_t seed);

  void fill(PixelCodes pixel);
  void store(int x, int y, PixelCodes pixel) {
    const std::size_t place = static_cast<std::size_t>(y) * size_.columns + x;
    pixels_[place] = pixel;
    written_[place] = 1;
  }

  [[nodiscard]] MemorySize size() const { return size_; }
  [[nodiscard]] std::span<const PixelCodes> row(int y) const {
    return std::span(pixels_).subspan(static_cast<std::size_t>(y) * size_.columns, size_.columns);
  }
  /// Whether the host has stored a pixel there.
  [[nodiscard]] bool written(int x, int y) const { return written_[y * size_.columns + x] != 0; }

 private:
  MemorySize size_;
  std::vector<PixelCodes> pixels_;
  std::vector<std::uint8_t> written_;
};

/// Where the host's column and row lie in memory: exchanged by MV, and then mirrored by MX and MY.
class Addressing {
 public:
  explicit Addressing(const Registers& registers)
      : size_(registers.size()),
        exchanged_(registers.flag("MV")),
        mirror_x_(registers.flag("MX")),
        mirror_y_(registers.flag("MY")) {}

  struct Place {
    int x;
    int y;
  };
  /// It may lie outside the memory.
  [[nodiscard]] Place place(int column, int row) const {
    const int x = exchanged_ ? row : column;
    const int y = exchanged_ ? column : row;
    return {mirror_x_ ? size_.columns - 1 - x : x, mirror_y_ ? size_.rows - 1 - y : y};
  }

 private:
  MemorySize size_;
  bool exchanged_;
  bool mirror_x_;
  bool mirror_y_;
};

/// 12, 16 or 18. A format that the chip does not have counts as 18.
int pixel_bits(const Registers& registers);

/// Takes what follows RAMWR or RAMWRC. The column counter runs first, and both wrap at the window's end.
class PixelWriter {
 public:
  explicit PixelWriter(const Registers& registers) : addressing_(registers) { begin(registers, true); }

  /// For a new command, which drops a partial pixel. Unless it is `from_start`, the counters go on.
  void begin(const Registers& registers, bool from_start);
  /// A byte, or with `wide` the 16 bits of the wide 8080 bus.
  void take(std::uint16_t word, bool wide, FrameMemory& memory);

  /// Since `begin`, also those that were not stored.
  [[nodiscard]] std::int64_t pixels() const { return pixels_; }

 private:
  void take_byte(std::uint8_t byte, FrameMemory& memory);
  [[nodiscard]] PixelCodes from_12_bits(unsigned bits) const;
  [[nodiscard]] PixelCodes from_16_bits(unsigned bits) const;
  void store(PixelCodes pixel, FrameMemory& memory);

  /// What a five-bit red or blue gets as its lowest bit.
  enum class LowBit : std::uint8_t {
    zero,
    one,
    top_bit,
    green,
    zero_but_white,
    one_but_black,
    green_in_grey
  };

  Addressing addressing_;
  int first_column_ = 0, last_column_ = 0, first_row_ = 0, last_row_ = 0;
  int bits_ = 18;
  LowBit low_bit_ = LowBit::top_bit;
  bool low_byte_first_ = false;
  bool wraps_ = true;

  int column_ = 0;
  int row_ = 0;
  bool past_end_ = false;
  unsigned gathered_ = 0;
  int gathered_bytes_ = 0;
  std::int64_t pixels_ = 0;
};

}  // namespace panelscope::chips
