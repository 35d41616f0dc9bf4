#include "engine/check/power_rules.hpp"

#include <utility>

namespace panelscope::check {

PowerRules::PowerRules(const Panel& panel, const Probe& probe) : probe_(probe) {
  for (const PowerOrder& order : supplies_of(panel).orders) {
    // With parallel RGB it is the panel's own controller that drives the chips' inputs.
    if (probe.parallel_rgb() && !PinSet(kSupplyPins).has(order.inner)) continue;
    if (!order.strict && !pin_spec(order.inner).traits.pulled_down) inputs_ |= mask_of(order.inner);
    if (order.strict || (probe.has(order.inner) && probe.has(order.outer))) nestings_.push_back({order});
  }
}

void PowerRules::follow(const Instant& now, PinMask low_supplies) {
  const bool first = std::exchange(first_, false);
  const bool powered = now.is_high(Pin::VDD) || !probe_.has(Pin::VDD);
  if (!first && powered && ((now.before ^ now.after) & switches_) == 0) return;
  if (now.has({Pin::VLCD, Edge::rise}) && (now.unknown_after & inputs_) != 0)
    inputs_late_.note(now.time, 1, 0);
  for (Nesting& n : nestings_) {
    if (!probe_.has(n.outer) || !probe_.has(n.inner)) continue;
    const bool inner_rises = now.is_high(n.inner) && (first || !now.was_high(n.inner));
    const bool outer_falls = now.has({n.outer, Edge::fall});
    const bool rise_together = n.strict && inner_rises && now.has({n.outer, Edge::rise});
    const bool fall_together = n.strict && outer_falls && now.has({n.inner, Edge::fall});
    const bool outer_on_its_way = n.strict && (low_supplies & mask_of(n.outer)) != 0;
    if ((rise_together || fall_together) && probe_.sample_period.count() > 0) {
      n.sampled_tie = true;
    } else if (rise_together || (inner_rises && !now.is_high(n.outer)) ||
               (outer_on_its_way && now.has({n.inner, Edge::rise}))) {
      n.up.note(now.time, 1, 0);
    } else if (fall_together || (outer_falls && now.is_high(n.inner))) {
      n.down.note(now.time, 1, 0);
    }
  }
}

void PowerRules::report(Report& report, PinMask wrong_supplies) const {
  if (nestings_.empty() && probe_.has(Pin::VDD) && probe_.has(Pin::VLCD)) {
    for (const char* rule : {"power-up-order", "power-down-order"})
      report.skip(rule, "", "the datasheet gives no order for the supplies");
  }
  report.add(inputs_late_, "power-up-order", Pin::VLCD, "level",
             "the drive supply comes on while inputs are still X or Z");
  for (const Nesting& n : nestings_) {
    const bool unusable = (wrong_supplies & mask_of(n.outer)) != 0;
    if (!unusable) {
      report.add(n.up, n.up_rule, n.inner, "level", n.up_text);
      report.add(n.down, n.down_rule, n.inner, "level", n.down_text);
    }
    for (const std::string_view rule : {n.up_rule, n.down_rule}) {
      if (!probe_.has(n.outer) || !probe_.has(n.inner)) {
        report.skip_for_lack_of(rule, probe_.has(n.outer) ? n.inner : n.outer);
      } else if (unusable) {
        report.skip(rule, pin_name(n.inner), std::string(pin_name(n.outer)) + " never reaches its range");
      } else if (n.sampled_tie) {
        report.skip(rule, pin_name(n.inner), "both pins switch within one sample");
      }
    }
  }
}

}  // namespace panelscope::check
