// The order in which supplies, logic inputs and DISPOFF must come up and go down.
#pragma once

#include "engine/check/instant.hpp"
#include "engine/check/report.hpp"

namespace panelscope::check {

class PowerRules {
 public:
  PowerRules(const Panel& panel, const Probe& probe);

  /// Must see every instant, the first and those without power included.
  void follow(const Instant& now);
  void report(Report& report) const;

 private:
  /// `inner` may be high only within the time for which `outer` is.
  struct Nesting {
    Pin outer;
    Pin inner;
    std::string_view up_rule;
    std::string_view up_text;
    std::string_view down_rule;
    std::string_view down_text;
    /// Whether the two may not even switch together.
    bool strict = true;
    Tally up = {};
    Tally down = {};
    bool sampled_tie = false;
  };

  Probe probe_;
  std::vector<Nesting> nestings_;
  bool first_ = true;
};

}  // namespace panelscope::check
