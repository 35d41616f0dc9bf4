#include "engine/check/power_rules.hpp"

#include <utility>

namespace panelscope::check {

PowerRules::PowerRules(const Panel& panel, const Probe& probe) : probe_(probe) {
  nestings_.push_back({Pin::VDD, Pin::VLCD, "power-up-order",
                       "the drive supply is on before the logic supply", "power-down-order",
                       "the drive supply is still on when the logic supply goes"});
  if (panel.passive()) {
    nestings_.push_back({Pin::VLCD, Pin::DISPOFF, "dispoff-order",
                         "DISPOFF is high before the drive supply is on", "dispoff-order",
                         "DISPOFF is still high when the drive supply goes"});
  } else if (panel.family() == chips::Family::digital_source && probe.has(Pin::VDD)) {
    std::vector<Pin> inputs = Roles(panel).data;
    inputs.insert(inputs.end(), {Pin::CK, Pin::SP, Pin::LS, Pin::REV});
    for (const Pin input : inputs) {
      if (!probe.has(input)) continue;
      nestings_.push_back({Pin::VDD, input, "power-up-order",
                           "the input is high before the logic supply is on", "power-down-order",
                           "the input is still high when the logic supply goes", false});
    }
  }
}

void PowerRules::follow(const Instant& now) {
  constexpr PinMask kSwitches = mask_of(Pin::VDD) | mask_of(Pin::VLCD) | mask_of(Pin::DISPOFF);
  const bool first = std::exchange(first_, false);
  const bool powered = now.is_high(Pin::VDD) || !probe_.has(Pin::VDD);
  if (!first && powered && ((now.before ^ now.after) & kSwitches) == 0) return;
  for (Nesting& n : nestings_) {
    if (!probe_.has(n.outer) || !probe_.has(n.inner)) continue;
    const bool inner_rises = now.is_high(n.inner) && (first || !now.was_high(n.inner));
    const bool outer_falls = now.has({n.outer, Edge::fall});
    const bool rise_together = n.strict && inner_rises && now.has({n.outer, Edge::rise});
    const bool fall_together = n.strict && outer_falls && now.has({n.inner, Edge::fall});
    if ((rise_together || fall_together) && probe_.sample_period.count() > 0) {
      n.sampled_tie = true;
    } else if (rise_together || (inner_rises && !now.is_high(n.outer))) {
      n.up.note(now.time, 1, 0);
    } else if (fall_together || (outer_falls && now.is_high(n.inner))) {
      n.down.note(now.time, 1, 0);
    }
  }
}

void PowerRules::report(Report& report) const {
  for (const Nesting& n : nestings_) {
    report.add(n.up, n.up_rule, n.inner, "level", n.up_text);
    report.add(n.down, n.down_rule, n.inner, "level", n.down_text);
    for (const std::string_view rule : {n.up_rule, n.down_rule}) {
      if (!probe_.has(n.outer) || !probe_.has(n.inner)) {
        report.skip_for_lack_of(rule, probe_.has(n.outer) ? n.inner : n.outer);
      } else if (n.sampled_tie) {
        report.skip(rule, kPinNames[n.inner], "both pins switch within one sample");
      }
    }
  }
}

}  // namespace panelscope::check
