// Column drivers side by side, sharing clock and data, each passing the start pulse to the next.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "chips/part.hpp"

namespace panelscope::chips {

/// How a board wires a row of column drivers. Chips count from 0 at the left.
struct Wiring {
  const Part* part = nullptr;
  std::vector<Straps> straps;  ///< One entry a chip.
  bool start_at_left = true;
  /// The start pulse does not pass between this chip and its right-hand neighbour.
  std::optional<int> broken_link = std::nullopt;
  int start_delay_clocks = 1;
};

template <class Chip>
class Cascade {
 public:
  explicit Cascade(const Wiring& wiring) {
    for (const Straps& straps : wiring.straps)
      chips_.emplace_back(*wiring.part, straps, wiring.start_delay_clocks);
    const int count = static_cast<int>(chips_.size());
    for (int n = 0; n < count; ++n) {
      const int index = wiring.start_at_left ? n : count - 1 - n;
      // A chip strapped the other way listens on its far side, which nothing drives.
      if (chips_[index].memory().forward() != wiring.start_at_left) break;
      path_.push_back(index);
      if (wiring.broken_link == (wiring.start_at_left ? index : index - 1)) break;
    }
  }

  /// One active clock edge. Only the chips that hold a start pulse, or get one, are visited.
  template <class Bus>
  void clock(bool start, const Bus& bus) {
    if (start) first_busy_ = 0;
    if (start || end_busy_ != first_busy_ + 1) return clock_from(first_busy_, start, bus);
    // At nearly every edge one chip holds the only pulse and keeps it, so the busy range stays as it is.
    Chip& only = chips_[path_[first_busy_]];
    const bool carry = only.clock(false, bus);
    if (carry || only.idle()) clock_from(end_busy_, carry, bus);
  }

  /// A run of active clock edges with no start pulse. `bus_at(edge)` gives the bus at each.
  template <class BusAt>
  void clock_run(std::size_t edges, BusAt bus_at) {
    // With no pulse left in the cascade, no chip can react to the rest.
    for (std::size_t edge = 0; edge < edges && first_busy_ != end_busy_;) {
      if (end_busy_ != first_busy_ + 1) {
        clock_from(first_busy_, false, bus_at(edge++));
        continue;
      }
      const bool carry = run_alone(chips_[path_[first_busy_]], edge, edges, bus_at);
      clock_from(end_busy_, carry, bus_at(edge - 1));
    }
  }

  template <class Visit>
  void for_each_busy(Visit visit) {
    for (std::size_t n = first_busy_; n < end_busy_; ++n) visit(chips_[path_[n]]);
  }

  /// The line path: gives each chip that the start pulse reaches its share of `line`, which is in
  /// the order of the bus.
  template <class Sample, class Load>
  void share_out(std::span<const Sample> line, Load load) {
    for (const int index : path_) {
      const std::size_t share = std::min<std::size_t>(line.size(), chips_[index].memory().outputs());
      if (share == 0) break;
      load(chips_[index], line.first(share));
      line = line.subspan(share);
    }
  }

  [[nodiscard]] std::span<Chip> chips() { return chips_; }
  [[nodiscard]] std::span<const Chip> chips() const { return chips_; }

 private:
  /// Clocks the only busy chip and advances `edge`, up to `end` or until the chip carries or falls idle.
  /// Returns the carry. The loop has the registers to itself, and works on locals, which no store of a sample
  /// can alias.
  template <class BusAt>
  [[gnu::noinline, gnu::flatten]] static bool run_alone(Chip& place, std::size_t& edge, std::size_t end,
                                                        BusAt bus_at) {
    Chip chip = std::move(place);
    std::size_t next = edge;
    bool carry = false;
    do {
      carry = chip.clock(false, bus_at(next++));
    } while (!carry && !chip.idle() && next < end);
    place = std::move(chip);
    edge = next;
    return carry;
  }

  /// Clocks the chips from place `n` of the path on, and finds those that are busy afterwards. It is not
  /// inlined, so that the usual edge need not save the registers of its loops.
  template <class Bus>
  [[gnu::noinline]] void clock_from(std::size_t n, bool carry, const Bus& bus) {
    for (; n < path_.size() && (carry || n < end_busy_); ++n) carry = chips_[path_[n]].clock(carry, bus);
    end_busy_ = n;
    while (first_busy_ < end_busy_ && chips_[path_[first_busy_]].idle()) ++first_busy_;
    while (end_busy_ > first_busy_ && chips_[path_[end_busy_ - 1]].idle()) --end_busy_;
    if (first_busy_ == end_busy_) first_busy_ = end_busy_ = 0;
  }

  std::vector<Chip> chips_;
  std::vector<int> path_;  ///< The chips that the start pulse reaches, in that order.
  std::size_t first_busy_ = 0;
  std::size_t end_busy_ = 0;
};

}  // namespace panelscope::chips
