// The outcome of a check, and the running count that each rule keeps for it.
#pragma once

#include <cmath>
#include <string_view>
#include <vector>

#include "engine/modules/pin_specs.hpp"
#include "engine/panel/violation.hpp"

namespace panelscope::check {

struct Tally {
  std::int64_t count = 0;
  Picoseconds first{};
  /// Of the breach that lay furthest from its limit.
  double measured = 0;
  double limit = 0;
  Occurrences when = {};

  void note(Picoseconds time, double value, double bound) {
    if (count == 0) first = time;
    when.add(time);
    if (count++ > 0 && std::abs(value - bound) <= std::abs(measured - limit)) return;
    measured = value;
    limit = bound;
  }
};

/// Counts each time that a voltage leaves its bounds once, however many values it takes out there.
class Excursions {
 public:
  /// A value within `slack` of the range is inside it.
  void hold_to(Picoseconds time, double value, Range range, double slack = 0);
  void hold_below(Picoseconds time, double value, double most, double slack = 0) {
    hold_to(time, value, {-HUGE_VAL, most}, slack);
  }
  void hold_above(Picoseconds time, double value, double least, double slack = 0) {
    hold_to(time, value, {least, HUGE_VAL}, slack);
  }

  [[nodiscard]] const Tally& tally() const { return tally_; }

 private:
  Tally tally_;
  bool outside_ = false;
};

constexpr const char* kAssumedTime =
    "the scale of time is assumed; --tick or --pixel-clock gives the real one";

struct Unjudged {
  std::string rule;
  std::string pin;  ///< Empty where the reason does not depend on a pin.
  std::string reason;
};

struct Report {
  std::int64_t frames = 0;  ///< Whole ones.
  std::vector<Violation> violations;
  std::vector<Unjudged> not_judged;
  std::int64_t gaps = 0;  ///< In the recording.
  /// What breaks no rule, but may not be what the user meant.
  std::vector<std::string> notes = {};
  /// Of a controller's bus.
  std::optional<std::int64_t> commands = std::nullopt;

  /// Adds nothing for an empty tally. A second one for a rule and pin adds to the count of the first,
  /// unless that is of the panel's settings.
  void add(const Tally& tally, std::string_view rule, Pin pin, std::string_view unit,
           std::string_view description);
  /// The same for one that has its time.
  void add(Violation found);
  /// Keeps the first reason for a rule and pin.
  void skip(std::string_view rule, std::string_view pin, std::string reason);
  void skip_for_lack_of(std::string_view rule, Pin pin);
};

}  // namespace panelscope::check
