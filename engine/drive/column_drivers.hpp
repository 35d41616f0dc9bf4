// What the modules of all families do with a cascade of column drivers, and the data bus that leads to it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace panelscope {

/// Copies the hold memories, left to right, as far as `samples` has room.
template <class Chip>
void read_outputs(std::span<const Chip> chips, std::span<std::uint8_t> samples) {
  for (const Chip& chip : chips) {
    const std::size_t bytes = std::min(samples.size(), chip.memory().hold().size_bytes());
    std::memcpy(samples.data(), chip.memory().hold().data(), bytes);
    samples = samples.subspan(bytes);
  }
}

/// The chips, counted from 0, that no data has reached.
template <class Chip>
std::vector<int> never_sampled(std::span<const Chip> chips) {
  std::vector<int> starved;
  for (std::size_t i = 0; i < chips.size(); ++i) {
    if (!chips[i].memory().sampled()) starved.push_back(static_cast<int>(i));
  }
  return starved;
}

/// A data line that is tied to one level on its way to the chips. The default is none.
struct StuckBit {
  int lane = 0;  ///< Its place among the samples of one clock.
  std::uint8_t mask = 0;
  bool high = false;

  [[nodiscard]] std::uint8_t on(std::uint8_t value) const { return high ? value | mask : value & ~mask; }
};
/// The data bus between connector and chips, with the fault that it may have.
class DataBus {
 public:
  DataBus(int lanes, StuckBit stuck) : stuck_(stuck), lanes_(lanes) {}

  /// A byte for each lane, from the lowest.
  [[nodiscard]] std::uint64_t carry_codes(std::uint64_t codes) const {
    const std::uint64_t mask = std::uint64_t{stuck_.mask} << 8 * stuck_.lane;
    return stuck_.high ? codes | mask : codes & ~mask;
  }

  /// A bit for each lane, from the highest.
  [[nodiscard]] std::uint8_t carry_bits(std::uint16_t word) const {
    StuckBit in_word = stuck_;
    in_word.mask <<= lanes_ - 1 - stuck_.lane;
    return in_word.on(static_cast<std::uint8_t>(word));
  }

  std::span<const std::uint8_t> carry_line(std::span<const std::uint8_t> line) {
    if (stuck_.mask == 0) return line;
    copy_.assign(line.begin(), line.end());
    for (std::size_t i = stuck_.lane; i < copy_.size(); i += lanes_) copy_[i] = stuck_.on(copy_[i]);
    return copy_;
  }

 private:
  StuckBit stuck_;
  int lanes_;
  std::vector<std::uint8_t> copy_;
};

}  // namespace panelscope
