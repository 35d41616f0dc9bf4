#include "engine/ui/model/trace/interval.hpp"

#include <fmt/core.h>

#include "engine/base/text.hpp"
#include "engine/modules/pin_specs.hpp"
#include "engine/panel/violation.hpp"

namespace panelscope::ui {
namespace {

std::optional<Picoseconds> last_event(const PinRecord& record, Event event, Picoseconds time) {
  const PinRecord::Signal* signal = record.signal(event.pin);
  return signal == nullptr ? std::nullopt : signal->last_edge(event.edge, time);
}

/// Where a reading that ends at `end` starts.
std::optional<Picoseconds> start_of(const PinRecord& record, const ac::Reading& reading, Picoseconds end) {
  if (last_event(record, reading.to, end) != end) return std::nullopt;
  return last_event(record, reading.from, reading.tie == ac::Tie::zero ? end : end - Picoseconds{1});
}

IntervalLimit judged(const ac::Reading& reading, Picoseconds length, Picoseconds sample_period) {
  using Outcome = IntervalLimit::Outcome;
  const chips::AcLimit& limit = reading.limit;
  const bool rate = limit.unit == chips::AcUnit::mhz;
  const bool clocks = limit.unit == chips::AcUnit::clocks;
  const std::string amount = clocks ? fmt::format("{:g} clock{}", limit.value, limit.value == 1 ? "" : "s")
                             : rate ? with_prefix(limit.value * 1e6, "Hz")
                                    : with_prefix(limit.value * 1e-9, "s");
  IntervalLimit found{limit.symbol, fmt::format("{}, {}: at {} {}", limit.symbol, reading.what,
                                                limit.is_minimum ? "least" : "most", amount)};
  if (clocks) return found;
  const Picoseconds bound = ac::fixed_bound(limit);
  const Picoseconds margin = limit.is_minimum != rate ? length - bound : bound - length;
  if (margin >= sample_period) found.outcome = Outcome::kept;
  if (margin < Picoseconds{} && margin <= -sample_period) found.outcome = Outcome::broken;
  return found;
}

}  // namespace

std::vector<IntervalLimit> limits_between(const PinRecord& record, Cursor a, Cursor b) {
  std::vector<IntervalLimit> limits;
  for (const ac::Reading& reading : record.readings) {
    const auto spans = [&](Cursor from, Cursor to) {
      if (from.pin != reading.from.pin || to.pin != reading.to.pin ||
          start_of(record, reading, to.time) != from.time)
        return false;
      // A later edge than the next ends no reading, unless the datasheet means one of several.
      const auto between = last_event(record, reading.to, to.time - Picoseconds{1});
      return between <= from.time || (reading.limit.is_minimum && reading.from.pin != reading.to.pin);
    };
    if (spans(a, b) || spans(b, a))
      limits.push_back(judged(reading, std::chrono::abs(b.time - a.time), record.sample_period));
  }
  return limits;
}

std::optional<std::array<Cursor, 2>> edges_of_rule(const PinRecord& record, std::string_view rule,
                                                   std::string_view pin, Picoseconds time) {
  for (const ac::Reading& reading : record.readings) {
    if (reading.limit.symbol != rule || pin_name(reading.pin) != pin) continue;
    if (const std::optional<Picoseconds> start = start_of(record, reading, time))
      return std::array{Cursor{*start, reading.from.pin}, Cursor{time, reading.to.pin}};
  }
  return std::nullopt;
}

}  // namespace panelscope::ui
