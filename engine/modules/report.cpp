#include "engine/modules/report.hpp"

#include <algorithm>
#include <utility>

namespace panelscope::check {

void Excursions::hold_to(Picoseconds time, double value, Range range, double slack) {
  const bool was_outside = std::exchange(outside_, value < range.min - slack || value > range.max + slack);
  if (!outside_) return;
  tally_.note(time, value, value < range.min ? range.min : range.max);
  if (was_outside) --tally_.count;
}

void Report::add(const Tally& tally, std::string_view rule, Pin pin, std::string_view unit,
                 std::string_view description) {
  if (tally.count == 0) return;
  add({std::string(rule), std::string(pin_name(pin)), tally.count, to_seconds(tally.first), tally.measured,
       tally.limit, std::string(unit), std::string(description), tally.when});
}

void Report::add(Violation found) {
  const auto known = std::ranges::find_if(violations, [&](const Violation& v) {
    return v.first_time_s && v.rule == found.rule && v.pin == found.pin;
  });
  if (known == violations.end()) {
    violations.push_back(std::move(found));
    return;
  }
  const std::int64_t count = known->count + found.count;
  const auto first_s = std::min(known->first_time_s, found.first_time_s);
  Occurrences when = std::move(known->when);
  if (when.times().empty()) when.add(from_seconds(*known->first_time_s));
  if (found.when.times().empty() && found.first_time_s) when.add(from_seconds(*found.first_time_s));
  for (const Picoseconds time : found.when.times()) when.add(time);
  if (std::abs(found.measured - found.limit) > std::abs(known->measured - known->limit))
    *known = std::move(found);
  known->when = std::move(when);
  known->count = count;
  known->first_time_s = first_s;
}

void Report::skip(std::string_view rule, std::string_view pin, std::string reason) {
  if (std::ranges::none_of(not_judged, [&](const Unjudged& u) { return u.rule == rule && u.pin == pin; }))
    not_judged.push_back({std::string(rule), std::string(pin), std::move(reason)});
}

void Report::skip_for_lack_of(std::string_view rule, Pin pin) {
  skip(rule, pin_name(pin), "the trace has no " + std::string(pin_name(pin)));
}

}  // namespace panelscope::check
