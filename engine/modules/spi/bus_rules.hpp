// Holds the edges on a controller's bus against the least times of its datasheet.
#pragma once

#include "engine/modules/bus_module.hpp"

namespace panelscope::spi {

class BusRules {
 public:
  BusRules(const chips::ControllerPart& part, const BusHookup& hookup);

  /// Before the bus takes `next`.
  void follow(Picoseconds time, const chips::BusInterface& bus, const chips::BusPins& next) {
    const chips::BusPins& now = bus.pins();
    if (now.cs && !next.cs) {
      judge(cs_high, time, deselected_);
      selected_ = time;
      rose_ = fell_ = kLongAgo;
    }
    const bool data_moves = next.data != now.data;
    if (data_moves && late_data_) move_data(time);
    if (bus.takes(next)) {
      take(time, bus.bits());
    } else if (now.clock && !next.clock && !now.cs) {
      judge(high, time, rose_);
      fell_ = time;
    }
    if (data_moves && !late_data_) move_data(time);
    if (next.dc != now.dc) {
      judge(dc_hold, time, std::exchange(word_taken_, kLongAgo));
      dc_moved_ = time;
    }
    if (next.cs && !now.cs) {
      judge(cs_hold, time, rose_);
      deselected_ = time;
    }
  }
  /// Clocks on SPI that are all alike, and in which the data moves only as the clock falls.
  struct EvenRun {
    Picoseconds high_time;
    Picoseconds low_time;
    int clocks;
    int data_moves;
  };
  /// In place of `follow` for a run that starts at the last rising edge. False, with nothing done, if it
  /// would tell something new of a rule.
  bool follow_run(const EvenRun& run, bool ends_word);
  /// What came before does not count against what follows.
  void forget();

  void add_to(check::Report& report) const;

 private:
  /// In the order of BusLimits.
  enum Row : std::uint8_t {
    cycle,
    high,
    low,
    data_setup,
    data_hold,
    dc_setup,
    dc_hold,
    cs_setup,
    cs_hold,
    cs_high
  };
  struct Rule {
    Picoseconds limit{};
    /// Samples show that a time was too short up to the first, and long enough from the second.
    Picoseconds broken_to{};
    Picoseconds kept_from{};
    std::int64_t count = 0;
    Picoseconds first{};
    Picoseconds shortest = Picoseconds::max();
    bool in_doubt = false;
    Occurrences when = {};

    void break_at(Picoseconds time, Picoseconds length) {
      if (count++ == 0) first = time;
      when.add(time);
      shortest = std::min(shortest, length);
    }
  };
  static constexpr Picoseconds kLongAgo = Picoseconds::min() / 2;

  void judge(Row row, Picoseconds time, Picoseconds since) {
    Rule& rule = rules_[row];
    const Picoseconds length = time - since;
    if (length >= rule.kept_from) return;
    if (length <= rule.broken_to) return rule.break_at(time, length);
    rule.in_doubt = true;
  }
  void move_data(Picoseconds time) {
    judge(data_hold, time, std::exchange(bit_taken_, kLongAgo));
    data_moved_ = time;
  }
  void take(Picoseconds time, int bit) {
    if (bit == 0) {
      judge(cs_setup, time, std::exchange(selected_, kLongAgo));
      word_began_ = time;
      cycles_broken_ = rules_[cycle].count;
    }
    judge(cycle, time, rose_);
    judge(low, time, fell_);
    judge(data_setup, time, std::exchange(data_moved_, kLongAgo));
    rose_ = bit_taken_ = time;
    if (bit + 1 == clocks_) end_word(time);
  }
  void end_word(Picoseconds time);

  BusHookup hookup_;
  int clocks_;
  bool late_data_;
  std::array<Rule, 10> rules_;
  Picoseconds rose_, fell_, bit_taken_, word_taken_, word_began_, data_moved_, dc_moved_, selected_,
      deselected_;
  /// The count of short cycles as the word began.
  std::int64_t cycles_broken_ = 0;
  bool words_in_doubt_ = false;
};

}  // namespace panelscope::spi
