// Between which two events each symbol of an AC table is measured. docs/checks.md says the same in words.
#pragma once

#include <string_view>
#include <vector>

#include "chips/ac_table.hpp"
#include "engine/modules/protocol.hpp"

namespace panelscope::ac {

/// What it means when a reading's two events fall on one instant.
enum class Tie : std::uint8_t {
  /// The first event starts the next interval: a change at a clock edge does not cut into its set-up time.
  next,
  /// The interval is zero: that change leaves no hold time.
  zero,
};

enum class Method : std::uint8_t {
  /// From the latest `from` to the `to` that follows it.
  interval,
  /// The share of that interval for which the pin is high.
  duty,
  /// Negative: a `from` within a pulse of `window` is measured back to the start of that pulse, if
  /// `to` comes within the pulse too.
  after_start,
  /// Negative: from the end of a pulse of `window` (`to`) back to a `from` within it.
  before_end,
};

struct Reading {
  chips::AcLimit limit;
  Pin pin;  ///< The one that a breach is reported on.
  Event from;
  Event to;
  std::string_view what;
  Tie tie = Tie::next;
  /// The limit that applies instead if a sampled tie really came in the other order.
  std::string_view opposite = {};
  Method method = Method::interval;
  Pin window{};
};

constexpr Event rise(Pin pin) { return {pin, Edge::rise}; }
constexpr Event fall(Pin pin) { return {pin, Edge::fall}; }
constexpr Event change(Pin pin) { return {pin, Edge::change}; }
constexpr Event take(Pin pin) { return {pin, Edge::take}; }

/// The time of a limit in ns or MHz, and else zero.
Picoseconds fixed_bound(const chips::AcLimit& limit);

/// Collects the readings of the symbols that a table has.
class Readings {
 public:
  explicit Readings(chips::AcTable table) : table_(std::move(table)) {}

  /// Adds nothing for a symbol that the part does not have.
  void add(std::string_view symbol, Reading reading);
  void interval(std::string_view symbol, Pin pin, Event from, Event to, std::string_view what,
                Tie tie = Tie::next, std::string_view opposite = {});
  void setup_and_hold(std::string_view setup, std::string_view hold, Pin pin, Event edge);

  std::vector<Reading> list;

 private:
  chips::AcTable table_;
};

}  // namespace panelscope::ac
