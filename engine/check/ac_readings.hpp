// Between which two events each symbol of an AC table is measured. docs/checks.md says the same in words.
#pragma once

#include "engine/check/instant.hpp"

namespace panelscope::check {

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
  Pin window = Pin::CK;
};

/// The readings of the panel's column and row drivers, from the tables that `source.logic_v` selects.
std::vector<Reading> ac_readings(const Panel& panel);

}  // namespace panelscope::check
