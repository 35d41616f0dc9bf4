// A datasheet or protocol rule that a panel or a waveform breaks.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/units.hpp"

namespace panelscope {

/// When something happened. Of instants that lie close together it keeps the first, so that it stays small
/// and still has every one that stands alone.
class Occurrences {
 public:
  void add(Picoseconds time) {
    if (times_.empty() || std::chrono::abs(time - times_.back()) > spacing_) keep(time);
  }
  [[nodiscard]] const std::vector<Picoseconds>& times() const { return times_; }

 private:
  void keep(Picoseconds time);

  std::vector<Picoseconds> times_;
  Picoseconds spacing_{};
};

struct Violation {
  std::string rule;  ///< The datasheet's symbol where it has one.
  std::string pin;
  std::int64_t count = 1;
  /// Nothing for a rule on the panel's settings, which is broken all the time.
  std::optional<double> first_time_s;
  /// The worst value seen and the limit, both in `unit`: s, Hz, V, F, C, %, what is counted, or `level` for a
  /// logic level.
  double measured = 0;
  double limit = 0;
  std::string unit;
  std::string description;
  /// It may be empty for a rule that is broken once; `first_time_s` then tells.
  Occurrences when = {};
};

/// "4 ns", "65 MHz".
std::string with_prefix(double value, const std::string& unit);
/// One line for people.
std::string describe(const Violation& violation);

}  // namespace panelscope
