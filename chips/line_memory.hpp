// The two memories of a column driver: the sampling memory fills while the hold memory drives the
// outputs. Both are kept in the order of the active outputs and power up cleared.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

namespace panelscope::chips {

template <class Sample>
class LineMemory {
 public:
  LineMemory(int outputs, bool forward) : sampling_(outputs), hold_(outputs), forward_(forward) {}

  /// Stores samples that come `position` places after the start of the chip's share of a line. A
  /// backward shift fills from the last output.
  void sample(int position, std::span<const Sample> samples) {
    if (forward_) {
      std::ranges::copy(samples, sampling_.begin() + position);
    } else {
      std::ranges::copy(samples, sampling_.rbegin() + position);
    }
    sampled_ = true;
  }

  /// The same for one clock's three, which is too few to be worth a call to copy them.
  void sample(int position, const std::array<Sample, 3>& samples) {
    Sample* const first = sampling_.data() + (forward_ ? position : outputs() - 1 - position);
    const int step = forward_ ? 1 : -1;
    for (int i = 0; i < 3; ++i) first[i * step] = samples[i];
    sampled_ = true;
  }

  /// The three outputs, from the left, that take the samples from `position` on. The caller fills them.
  [[nodiscard]] std::span<Sample, 3> sample_triple(int position) {
    sampled_ = true;
    return std::span<Sample, 3>(sampling_.data() + (forward_ ? position : outputs() - 3 - position), 3);
  }

  /// A digital driver copies the sampling memory into the hold memory.
  void transfer() { std::ranges::copy(sampling_, hold_.begin()); }
  /// An analog driver swaps the roles of its two banks.
  void swap_banks() { sampling_.swap(hold_); }

  [[nodiscard]] std::span<const Sample> hold() const { return hold_; }
  [[nodiscard]] int outputs() const { return static_cast<int>(hold_.size()); }
  [[nodiscard]] bool forward() const { return forward_; }
  /// Whether any data has reached the chip since power-up.
  [[nodiscard]] bool sampled() const { return sampled_; }

 private:
  std::vector<Sample> sampling_;
  std::vector<Sample> hold_;
  bool forward_;
  bool sampled_ = false;
};

}  // namespace panelscope::chips
