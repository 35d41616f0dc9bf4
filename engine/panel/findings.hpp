// What is wrong with a panel's settings: conflicts that make no module, and limits that they break.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "engine/base/units.hpp"
#include "engine/panel/violation.hpp"

namespace panelscope {

/// Settings that are each in range but cannot make a module together.
struct Conflict {
  std::vector<std::string> keys;  ///< The settings that take part.
  std::string message;
};

/// Collects the datasheet limits that settings break.
class Findings {
 public:
  void add(std::string rule, std::string pin, double measured, double limit, std::string unit,
           std::string what) {
    list.push_back({std::move(rule), std::move(pin), 1, std::nullopt, measured, limit, std::move(unit),
                    std::move(what)});
  }

  void require(const std::string& rule, const std::string& pin, double value, Range range, const char* unit,
               const std::string& what) {
    // Rounding must not push a value that was typed at its limit beyond it.
    const double margin = 1e-9 * std::abs(value);
    if (value < range.min - margin) add(rule, pin, value, range.min, unit, what + " is too low");
    if (value > range.max + margin) add(rule, pin, value, range.max, unit, what + " is too high");
  }

  std::vector<Violation> list;
};

}  // namespace panelscope
