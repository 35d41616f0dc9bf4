#include "chips/controllers/frame_memory.hpp"

#include <algorithm>
#include <random>

namespace panelscope::chips {
namespace {

constexpr PixelCodes codes_of(unsigned red, unsigned green, unsigned blue) {
  return {static_cast<std::uint8_t>(red & 63), static_cast<std::uint8_t>(green & 63),
          static_cast<std::uint8_t>(blue & 63)};
}

}  // namespace

FrameMemory::FrameMemory(MemorySize size, std::uint32_t seed)
    : size_(size), pixels_(static_cast<std::size_t>(size.columns) * size.rows), written_(pixels_.size()) {
  std::mt19937 random(seed);
  for (PixelCodes& pixel : pixels_) {
    const auto bits = static_cast<unsigned>(random());
    pixel = codes_of(bits, bits >> 6, bits >> 12);
  }
}

void FrameMemory::fill(PixelCodes pixel) { std::ranges::fill(pixels_, pixel); }

int pixel_bits(const Registers& registers) {
  const int format = registers["DBI"];
  if (format == 3 && registers.model() != ControllerModel::ili9341) return 12;
  return format == 5 ? 16 : 18;
}

void PixelWriter::begin(const Registers& registers, bool from_start) {
  using enum LowBit;
  addressing_ = Addressing(registers);
  first_column_ = registers["XS"];
  last_column_ = registers["XE"];
  first_row_ = registers["YS"];
  last_row_ = registers["YE"];
  bits_ = pixel_bits(registers);
  low_byte_first_ = registers.flag("ENDIAN");
  if (registers.model() == ControllerModel::st7789v)
    low_bit_ = std::array{zero, one, top_bit, green}[registers["EPF"]];
  if (registers.model() == ControllerModel::ili9341) {
    low_bit_ = std::array{top_bit, zero_but_white, one_but_black, green_in_grey}[registers["EPF"]];
    wraps_ = registers.flag("WEMODE");
  }
  gathered_bytes_ = 0;
  pixels_ = 0;
  if (!from_start) return;
  column_ = first_column_;
  row_ = first_row_;
  past_end_ = false;
}

void PixelWriter::take(std::uint16_t word, bool wide, FrameMemory& memory) {
  if (wide && bits_ != 18) return store(bits_ == 16 ? from_16_bits(word) : from_12_bits(word), memory);
  if (wide) take_byte(static_cast<std::uint8_t>(word >> 8), memory);
  take_byte(static_cast<std::uint8_t>(word), memory);
}

void PixelWriter::take_byte(std::uint8_t byte, FrameMemory& memory) {
  gathered_ = gathered_ << 8 | byte;
  if (++gathered_bytes_ == 1) return;
  if (bits_ == 16) {
    gathered_bytes_ = 0;
    return store(from_16_bits(low_byte_first_ ? byte << 8 | (gathered_ >> 8 & 0xFF) : gathered_), memory);
  }
  // Two pixels of 12 bits share three bytes.
  if (bits_ == 12) store(from_12_bits(gathered_bytes_ == 2 ? gathered_ >> 4 : gathered_), memory);
  if (gathered_bytes_ == 2) return;
  gathered_bytes_ = 0;
  if (bits_ == 18) store(codes_of(gathered_ >> 18, gathered_ >> 10, gathered_ >> 2), memory);
}

PixelCodes PixelWriter::from_12_bits(unsigned bits) const {
  const auto widened = [&](unsigned four) {
    four &= 15;
    return four << 2 | (low_bit_ == LowBit::zero ? 0 : low_bit_ == LowBit::one ? 3 : four >> 2);
  };
  return codes_of(widened(bits >> 8), widened(bits >> 4), widened(bits));
}

PixelCodes PixelWriter::from_16_bits(unsigned bits) const {
  const unsigned green = bits >> 5 & 63;
  const auto low_bit = [&](unsigned five) -> unsigned {
    switch (low_bit_) {
      case LowBit::zero: return 0;
      case LowBit::one: return 1;
      case LowBit::green: return green & 1;
      case LowBit::zero_but_white: return five == 31 ? 1 : 0;
      case LowBit::one_but_black: return five == 0 ? 0 : 1;
      case LowBit::green_in_grey: return five == green >> 1 ? green & 1 : five >> 4;
      case LowBit::top_bit: break;
    }
    return five >> 4;
  };
  const unsigned red = bits >> 11 & 31;
  const unsigned blue = bits & 31;
  return codes_of(red << 1 | low_bit(red), green, blue << 1 | low_bit(blue));
}

void PixelWriter::store(PixelCodes pixel, FrameMemory& memory) {
  ++pixels_;
  if (past_end_ || first_column_ > last_column_ || first_row_ > last_row_) return;
  const auto [x, y] = addressing_.place(column_, row_);
  if (x >= 0 && x < memory.size().columns && y >= 0 && y < memory.size().rows) memory.store(x, y, pixel);
  if (column_++ < last_column_) return;
  column_ = first_column_;
  if (row_++ < last_row_) return;
  row_ = first_row_;
  past_end_ = !wraps_;
}

}  // namespace panelscope::chips
