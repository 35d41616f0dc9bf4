// A running 64-bit hash that tells one input from another. It is no defence against a forger.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>

namespace panelscope {

/// Captured PNGs record its values, so the formula must never change.
class Hash {
 public:
  void add(std::uint64_t word) {
    value_ = (value_ ^ word) * 0x9E3779B97F4A7C15;
    value_ ^= value_ >> 32;
  }

  void add(std::span<const std::uint8_t> bytes) {
    add(bytes.size());
    for (std::uint64_t word = 0; bytes.size() >= sizeof word; bytes = bytes.subspan(sizeof word)) {
      std::memcpy(&word, bytes.data(), sizeof word);
      add(word);
    }
    for (const std::uint8_t byte : bytes) add(byte);
  }

  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xCBF29CE484222325;
};

}  // namespace panelscope
