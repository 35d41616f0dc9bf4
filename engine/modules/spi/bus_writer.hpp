// The built-in host's side of the bus: a queue of commands, sent edge by edge or word by word at the same
// times.
#pragma once

#include <deque>

#include "engine/modules/bus_module.hpp"

namespace panelscope::spi {

class BusWriter {
 public:
  using EdgeHandler = std::function<void(std::span<const BusEdge>)>;

  explicit BusWriter(chips::BusType bus);

  /// A period of 0 sends in no time. It holds from the next word on.
  void set_period(Picoseconds period) { period_ = period; }
  void add(std::uint8_t command, std::vector<std::uint16_t> words) {
    queue_.push_back({command, std::move(words)});
  }
  /// The next command starts no sooner.
  void wait_until(Picoseconds time) { time_ = std::max(time_, time); }
  void set_reset(bool low, const EdgeHandler& pins);

  /// Each sends the words that the chip takes before `end`.
  void send_pins(Picoseconds end, const EdgeHandler& pins);
  void send_words(Picoseconds end, BusModule& module);

  [[nodiscard]] bool idle() const { return queue_.empty(); }
  /// When the next word or command starts.
  [[nodiscard]] Picoseconds time() const { return time_; }

 private:
  struct Transfer {
    std::uint8_t command;
    std::vector<std::uint16_t> words;
  };

  /// Calls `send(transfer, first, count)` for the words that are due, of which the command is word 0, and
  /// `select(low)` around each transfer.
  void send_due(Picoseconds end, const auto& select, const auto& send);
  [[nodiscard]] Picoseconds word_time() const { return period_ * clocks_; }
  /// From the start of a word to the edge that completes it.
  [[nodiscard]] Picoseconds taken_after() const { return period_ * (clocks_ - 1) + period_ / 2; }

  chips::BusType bus_;
  int clocks_;
  Picoseconds period_{};
  std::deque<Transfer> queue_;
  /// Of the first transfer; nothing before CS has fallen for it.
  std::optional<std::int64_t> sent_;
  Picoseconds time_{};
  /// As BusEdge has them.
  std::uint64_t levels_;
};

}  // namespace panelscope::spi
