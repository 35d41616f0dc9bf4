// A controller's bus interface, which makes commands and data of pin changes.
//
//   CS    low selects the chip. Its rise drops a partial word, and otherwise only pauses.
//   SCK   4-wire SPI takes 8 bits on its rising edges, the highest first, and DC with the eighth.
//         3-wire SPI takes 9, and the first stands for DC. It may idle high or low.
//   WR    The 8080 bus takes D and DC as it rises.
//   DC    low for a command, high for data.
//
// Not emulated: the chip's answers to reads, the second data lane, the RGB interface, and 9 and 18 bit buses.
#pragma once

#include <cstdint>
#include <optional>

namespace panelscope::chips {

enum class BusType : std::uint8_t { spi, spi_3wire, parallel_8, parallel_16 };

constexpr bool is_serial(BusType bus) { return bus == BusType::spi || bus == BusType::spi_3wire; }
constexpr int clocks_a_word(BusType bus) {
  return bus == BusType::spi ? 8 : bus == BusType::spi_3wire ? 9 : 1;
}

struct BusPins {
  bool clock = false;  ///< SCK or WR.
  bool cs = true;
  bool dc = false;
  std::uint16_t data = 0;  ///< MOSI or D.
};

struct BusWord {
  bool is_data = false;
  std::uint16_t value = 0;
};

class BusInterface {
 public:
  /// A pin that changes with the clock's edge counts with its earlier level. In a `sampled` recording MOSI
  /// counts with its later one, since it changed at the falling edge before, and was only seen late.
  explicit BusInterface(BusType bus, bool sampled = false)
      : bus_(bus), clocks_(clocks_a_word(bus)), late_data_(sampled && is_serial(bus)) {}

  /// Levels that are no edges. `bits` of a word have come before.
  void start(const BusPins& pins, int bits = 0) {
    pins_ = pins;
    bits_ = bits;
  }

  /// Whether these levels bring an edge that the chip takes.
  [[nodiscard]] bool takes(const BusPins& next) const {
    return next.clock && !pins_.clock && !(next.cs && pins_.cs);
  }

  /// Gives a word if this completes one.
  std::optional<BusWord> set_pins(const BusPins& next) {
    const std::optional<BusWord> word =
        takes(next) ? shift_in(late_data_ ? next.data : pins_.data, 1) : std::nullopt;
    if (next.cs) {
      dropped_bits_ = bits_;
      bits_ = 0;
    }
    pins_ = next;
    return word;
  }

  /// On SPI, after a rising edge that was taken: `count` more clocks, up to the word's end, that bring the
  /// low bits of `bits`.
  std::optional<BusWord> clock_in(unsigned bits, int count) {
    pins_.data = bits & 1;
    return shift_in(bits, count);
  }

  [[nodiscard]] const BusPins& pins() const { return pins_; }
  /// Of the word under way.
  [[nodiscard]] int bits() const { return bits_; }
  /// While CS is high: what the last change cut off.
  [[nodiscard]] int dropped_bits() const { return dropped_bits_; }

 private:
  std::optional<BusWord> shift_in(unsigned data, int clocks) {
    shifted_ = static_cast<std::uint16_t>(shifted_ << clocks | data);
    bits_ += clocks;
    if (bits_ < clocks_) return std::nullopt;
    bits_ = 0;
    if (!is_serial(bus_)) return BusWord{pins_.dc, static_cast<std::uint16_t>(data)};
    return BusWord{bus_ == BusType::spi ? pins_.dc : (shifted_ & 0x100) != 0,
                   static_cast<std::uint16_t>(shifted_ & 0xFF)};
  }

  BusType bus_;
  int clocks_;
  bool late_data_;
  BusPins pins_;
  std::uint16_t shifted_ = 0;
  int bits_ = 0;
  int dropped_bits_ = 0;
};

}  // namespace panelscope::chips
