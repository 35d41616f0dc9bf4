#include "engine/check/ac_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace panelscope::check {
namespace {

using chips::AcUnit;

Picoseconds times(Picoseconds time, double factor) {
  return Picoseconds{std::llround(static_cast<double>(time.count()) * factor)};
}

std::string_view unit_name(AcUnit unit) {
  if (unit == AcUnit::mhz) return "Hz";
  return unit == AcUnit::percent ? "%" : "s";
}

std::string why_unseen(chips::AcSubject subject) {
  if (subject == chips::AcSubject::slope) return "logic levels do not show rise and fall times";
  if (subject == chips::AcSubject::output) return "a delay of the chip's outputs, which no input sets";
  return "EIO runs from chip to chip inside the module";
}

}  // namespace

AcRules::AcRules(const Panel& panel, const Probe& probe)
    : probe_(probe),
      clock_(protocol_of(panel).clock),
      limits_(&panel.source.chip->limits),
      panel_grade_(limits_->grade_at(panel.source.logic_v)),
      grade_(panel_grade_) {
  for (const ac::Reading& reading : driver_kind_of(panel).ac_readings(panel)) {
    Rule rule{reading, mask_of(reading.from.pin) | mask_of(reading.to.pin)};
    if (reading.method == ac::Method::after_start) rule.pins |= mask_of(reading.window);
    set_limit(rule, reading.limit);
    rules_.push_back(rule);
  }
}

void AcRules::set_limit(Rule& rule, const chips::AcLimit& limit) const {
  const chips::AcTable& table = limits_->grades[grade_].ac;
  rule.reading.limit = limit;
  rule.bound = ac::fixed_bound(limit);
  const auto opposite = std::ranges::find(table, rule.reading.opposite, &chips::AcLimit::symbol);
  rule.sampled_tie_is_breach = opposite != table.end() && ac::fixed_bound(*opposite) >= probe_.sample_period;
}

void AcRules::set_supply(std::optional<Volts> logic_v, bool drive_on) {
  const std::size_t grade = drive_on ? limits_->grade_at(logic_v.value_or(0)) : limits_->grades.size() - 1;
  if (drive_on && logic_v && grade != panel_grade_) other_supply_v_ = logic_v;
  if (std::exchange(grade_, grade) == grade) return;
  for (Rule& rule : rules_) {
    for (const chips::AcLimit& limit : limits_->grades[grade].ac) {
      const chips::AcLimit& old = rule.reading.limit;
      if (limit.symbol == old.symbol && limit.is_minimum == old.is_minimum) set_limit(rule, limit);
    }
  }
}

void AcRules::restart() {
  for (Rule& rule : rules_) rule.since = rule.mark = std::nullopt;
  last_clock_.reset();
}

void AcRules::follow(const Instant& now) {
  if (now.has(clock_)) {
    if (last_clock_) periods_[periods_seen_++ % periods_.size()] = now.time - *last_clock_;
    last_clock_ = now.time;
  }
  PinMask active = 0;
  for (const PinMask pins : now.events) active |= pins;
  for (Rule& rule : rules_) {
    if ((rule.pins & active) == 0) continue;
    if (rule.reading.method == ac::Method::interval || rule.reading.method == ac::Method::duty) {
      follow_interval(rule, now);
    } else {
      follow_window(rule, now);
    }
  }
}

void AcRules::follow_interval(Rule& rule, const Instant& now) {
  const ac::Reading& reading = rule.reading;
  const bool starts = now.has(reading.from);
  if (reading.method == ac::Method::duty && now.has({reading.pin, Edge::fall})) rule.mark = now.time;
  if (starts && reading.tie == ac::Tie::zero) rule.since = now.time;
  if (rule.since && now.has(reading.to)) {
    judge(rule, now.time, now.time - *rule.since);
    rule.since.reset();
  }
  if (starts && reading.tie == ac::Tie::next) rule.since = now.time;
}

void AcRules::follow_window(Rule& rule, const Instant& now) {
  const ac::Reading& reading = rule.reading;
  if (now.has({reading.window, Edge::rise})) rule.mark = now.time;
  if (rule.since && now.has(reading.to)) {
    judge(rule, *rule.since,
          reading.method == ac::Method::after_start ? *rule.mark - *rule.since : *rule.since - now.time);
    rule.since.reset();
  }
  if (!now.is_high(reading.window)) {
    rule.since = rule.mark = std::nullopt;
  } else if (rule.mark && !rule.since && now.was_high(reading.window) && now.has(reading.from)) {
    rule.since = now.time;
  }
}

std::optional<Picoseconds> AcRules::clock_period(bool shortest) const {
  if (periods_seen_ < periods_.size()) return std::nullopt;
  auto sorted = periods_;
  std::ranges::sort(sorted);
  // Pauses and glitches are not the clock's period.
  const Picoseconds usual = sorted[sorted.size() / 2];
  return shortest ? *std::ranges::lower_bound(sorted, usual * 3 / 4)
                  : *std::prev(std::ranges::upper_bound(sorted, usual * 4 / 3));
}

void AcRules::judge(Rule& rule, Picoseconds time, Picoseconds interval) {
  const chips::AcLimit& limit = rule.reading.limit;
  Picoseconds value = interval;
  Picoseconds bound = rule.bound;
  // Each end of an interval may lie up to a sample period before the time that a capture gives it.
  Picoseconds doubt = probe_.sample_period;
  if (limit.unit == AcUnit::clocks) {
    const std::optional<Picoseconds> period = clock_period(limit.is_minimum);
    if (!period) return;
    bound = times(*period, limit.value);
    doubt += times(doubt, limit.value);
  } else if (limit.unit == AcUnit::percent) {
    value = *rule.mark - *rule.since;
    bound = times(interval, limit.value / 100);
  }
  rule.measured = true;
  const bool at_least = limit.is_minimum || limit.unit == AcUnit::mhz;
  const Picoseconds margin = at_least ? value - bound : bound - value;
  if (margin >= doubt) return;
  const bool order_unknown = doubt.count() > 0 && value.count() == 0 && !rule.sampled_tie_is_breach;
  if (margin > -doubt || order_unknown) {
    ++rule.too_close;
  } else if (limit.unit == AcUnit::mhz) {
    rule.breaches.note(time, 1 / to_seconds(std::max(value, Picoseconds{1})), limit.value * 1e6);
  } else if (limit.unit == AcUnit::percent) {
    rule.breaches.note(time, 100 * to_seconds(value) / to_seconds(interval), limit.value);
  } else {
    rule.breaches.note(time, to_seconds(value), to_seconds(bound));
  }
}

std::string AcRules::description(const Rule& rule) const {
  const ac::Reading& reading = rule.reading;
  const bool is_time = unit_name(reading.limit.unit) == "s";
  const std::array<const char*, 2> words = is_time ? std::array{"long", "short"} : std::array{"high", "low"};
  std::string text = fmt::format("{} is too {}", reading.what, words[reading.limit.is_minimum ? 1 : 0]);
  if (rule.breaches.measured != 0 || reading.opposite.empty()) return text;
  if (probe_.sample_period.count() > 0)
    return fmt::format("both edges fall in one sample, which breaks either this or {}", reading.opposite);
  if (reading.to.edge != Edge::change) return text;
  return "it changes on the very edge that takes it; the earlier value counts here, but on a board only "
         "output delay would hold it, so launch it on the other edge";
}

void AcRules::report(Report& report) const {
  const std::string sample_period = with_prefix(to_seconds(probe_.sample_period), "s");
  for (const Rule& rule : rules_) {
    const ac::Reading& reading = rule.reading;
    const std::string_view symbol = reading.limit.symbol;
    const std::string_view pin = pin_name(reading.pin);
    report.add(rule.breaches, symbol, reading.pin, unit_name(reading.limit.unit), description(rule));
    if (!probe_.has(reading.from.pin) || !probe_.has(reading.to.pin)) {
      report.skip_for_lack_of(symbol, probe_.has(reading.from.pin) ? reading.to.pin : reading.from.pin);
    } else if (reading.limit.unit == AcUnit::ns && rule.bound < probe_.sample_period) {
      report.skip(symbol, pin, "the limit is finer than the sample period of " + sample_period);
    } else if (rule.too_close > 0) {
      report.skip(symbol, pin,
                  "some readings are too near the limit for a sample period of " + sample_period);
    } else if (!rule.measured && reading.method == ac::Method::interval &&
               reading.from.edge != Edge::change && reading.to.edge != Edge::change) {
      report.skip(symbol, pin, "its edges do not occur in the trace");
    } else if (!rule.measured && reading.from.edge == Edge::take && reading.to.edge == Edge::change &&
               !pin_spec(reading.pin).traits.pulled_down) {
      for (const std::string_view unmeasured : {reading.opposite, symbol})
        report.skip(unmeasured, pin, "the data never changes after an edge that takes it");
    }
  }
  if (other_supply_v_) {
    report.notes.push_back(fmt::format(
        "the trace's logic supply of {:.3g} V selects the AC table, not source.logic_v", *other_supply_v_));
  }
  for (const chips::AcLimit& limit : limits_->grades[grade_].ac) {
    if (limit.subject != chips::AcSubject::input) report.skip(limit.symbol, "", why_unseen(limit.subject));
  }
}

}  // namespace panelscope::check
