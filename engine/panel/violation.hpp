// A datasheet or protocol rule that a panel or a waveform breaks.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace panelscope {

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
};

/// "4 ns", "65 MHz".
std::string with_prefix(double value, const std::string& unit);
/// One line for people.
std::string describe(const Violation& violation);

}  // namespace panelscope
