// The order in which supplies, logic inputs and DISPOFF must come up and go down.
#pragma once

#include "engine/check/instant.hpp"
#include "engine/modules/report.hpp"

namespace panelscope::check {

class PowerRules {
 public:
  PowerRules(const Panel& panel, const Probe& probe);

  /// Must see every instant, the first and those without power included. `low_supplies` are below their
  /// recommended range, even if they read as high.
  void follow(const Instant& now, PinMask low_supplies);
  /// The recording breaks off. What switches meanwhile has no order.
  void pause() { first_ = true; }
  /// `wrong_supplies` never have a usable voltage, which says nothing about their order.
  void report(Report& report, PinMask wrong_supplies) const;

 private:
  /// An order, and how it has been kept.
  struct Nesting : PowerOrder {
    Tally up = {};
    Tally down = {};
    bool sampled_tie = false;
  };

  Probe probe_;
  std::vector<Nesting> nestings_;
  PinMask switches_ = pins_with(&PinTraits::enables).mask();
  bool first_ = true;
  /// The inputs that must have a level before the drive supply comes on.
  PinMask inputs_ = 0;
  Tally inputs_late_;
};

}  // namespace panelscope::check
