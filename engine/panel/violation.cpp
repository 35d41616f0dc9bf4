#include "engine/panel/violation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include "engine/base/text.hpp"

namespace panelscope {

void Occurrences::keep(Picoseconds time) {
  constexpr std::size_t kMostKept = 1024;
  times_.push_back(time);
  if (times_.size() < kMostKept) return;
  std::ranges::sort(times_);
  // This leaves half of them at most.
  spacing_ = std::max(spacing_, (times_.back() - times_.front()) / static_cast<int>(kMostKept / 2));
  for (const Picoseconds earlier : std::exchange(times_, {})) add(earlier);
}

std::string with_prefix(double value, const std::string& unit) {
  if (unit != "s" && unit != "Hz" && unit != "F")
    return fmt::format("{:.{}g}{}{}", value, std::abs(value) < 1e4 ? 4 : 12, unit.empty() ? "" : " ", unit);
  constexpr std::array kPrefixes{"p", "n", "u", "m", "", "k", "M", "G"};
  const int power =
      value == 0 ? 0
                 : std::clamp(static_cast<int>(std::floor(std::log10(std::abs(value)) / 3 + 1e-9)), -4, 3);
  return fmt::format("{:.6g} {}{}", value / std::pow(1000, power), kPrefixes[power + 4], unit);
}

std::string describe(const Violation& v) {
  std::string line = fmt::format("{}: {}", v.rule == v.pin ? v.rule : v.rule + " on " + v.pin, v.description);
  if (v.unit != "level")
    line += fmt::format(": {}, limit {}", with_prefix(v.measured, v.unit), with_prefix(v.limit, v.unit));
  if (v.first_time_s) {
    line += fmt::format(" ({}, first at {})", counted(v.count, "time"), with_prefix(*v.first_time_s, "s"));
  }
  return line;
}

}  // namespace panelscope
