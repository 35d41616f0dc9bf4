// Waveforms written edge by edge, and what the checker says of them.
#pragma once

#include <gmock/gmock.h>

#include <map>

#include "engine/check/checker.hpp"
#include "engine/loader/panel_file.hpp"

namespace panelscope::test {

using Words = std::vector<std::string>;

inline Panel panel_for_check(const std::string& name, const Words& settings = {}) {
  return load_panel(name, set_options(settings));
}

/// Times are in nanoseconds, and changes may be given in any order.
class Waveform {
 public:
  explicit Waveform(Panel panel) : pins(module_pins(panel)), panel_(std::move(panel)) {}

  void set(double ns, Pin pin, int level) { changes_[from_seconds(ns * 1e-9)].emplace_back(pin, level); }
  void pulse(double ns, Pin pin, double width_ns) {
    set(ns, pin, 1);
    set(ns + width_ns, pin, 0);
  }
  void clock(double ns, Pin pin, int pulses, double period_ns) {
    for (int n = 0; n < pulses; ++n) pulse(ns + n * period_ns, pin, period_ns / 2);
  }

  /// With a sample period, each change shows at the first sample that follows it.
  [[nodiscard]] check::Report check(double sample_ns = 0) const {
    const Picoseconds sample = from_seconds(sample_ns * 1e-9);
    const auto seen = [&](Picoseconds time) {
      return sample_ns == 0 ? time : (time + sample - Picoseconds{1}) / sample * sample;
    };
    check::Checker checker(panel_, {pins, sample});
    PinLevels levels;
    Picoseconds now{};
    for (const auto& [time, changes] : changes_) {
      if (seen(time) != now) checker.set_pins(std::exchange(now, seen(time)), levels);
      for (const auto& [pin, level] : changes) levels[pin] = static_cast<std::uint16_t>(level);
    }
    checker.set_pins(now, levels);
    return checker.report();
  }

  PinSet pins;

 private:
  Panel panel_;
  std::map<Picoseconds, std::vector<std::pair<Pin, int>>> changes_;
};

/// "RULE PIN" for each entry.
template <class Entry>
Words names_of(const std::vector<Entry>& entries) {
  Words names;
  for (const Entry& entry : entries) names.push_back(entry.rule + " " + entry.pin);
  return names;
}

inline Words broken(const check::Report& report) { return names_of(report.violations); }

/// Fails the test if there is none.
inline Violation entry(const check::Report& report, const std::string& name) {
  for (const Violation& violation : report.violations) {
    if (violation.rule + " " + violation.pin == name) return violation;
  }
  ADD_FAILURE() << "no " << name << " among " << testing::PrintToString(broken(report));
  return {};
}

}  // namespace panelscope::test
