// The datasheet's limits on the time between two cursors.
#pragma once

#include "engine/ui/model/trace/pin_record.hpp"

namespace panelscope::ui {

struct Cursor {
  Picoseconds time{};
  /// The pin to whose edge it has snapped.
  std::optional<Pin> pin = std::nullopt;

  bool operator==(const Cursor&) const = default;
};

struct IntervalLimit {
  /// `open` where samples are too coarse to tell, or the limit is counted in clocks.
  enum class Outcome : std::uint8_t { kept, broken, open };

  std::string_view symbol;
  /// As in "tCWH, the high time: at least 4 ns".
  std::string text;
  Outcome outcome = Outcome::open;
};

/// The cursors may be in either order. Empty unless they lie on two edges that the datasheet has a limit for.
std::vector<IntervalLimit> limits_between(const PinRecord& record, Cursor a, Cursor b);

/// The two edges of a rule's reading that ends at `time`. Nothing for a rule that is no time between edges.
std::optional<std::array<Cursor, 2>> edges_of_rule(const PinRecord& record, std::string_view rule,
                                                   std::string_view pin, Picoseconds time);

}  // namespace panelscope::ui
