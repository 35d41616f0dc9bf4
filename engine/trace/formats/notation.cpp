#include "engine/trace/formats/notation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/text.hpp"
#include "engine/trace/limits.hpp"

namespace panelscope::trace {
namespace {

struct NumberAndUnit {
  double number = 0;  ///< 0 if there is none.
  std::string unit;
};

NumberAndUnit split_quantity(std::string_view text) {
  const std::size_t unit = std::min(text.find_first_not_of("0123456789. "), text.size());
  return {parse_number(text.substr(0, unit)).value_or(0), lower_case(trimmed(text.substr(unit)))};
}

/// Whether `text` starts like `form`, in which 0 stands for any digit.
bool has_form(std::string_view text, std::string_view form) {
  return std::ranges::equal(text.substr(0, form.size()), form, [](char letter, char wanted) {
    return wanted == '0' ? letter >= '0' && letter <= '9' : letter == wanted;
  });
}

int digits_at(std::string_view text, std::size_t first, std::size_t count = 2) {
  return static_cast<int>(parse_integer(text.substr(first, count)).value_or(0));
}

/// "d[7:0]" or "d [3]" in its parts.
struct RangedName {
  std::string_view name;
  int left = 0;
  int right = 0;

  [[nodiscard]] int width() const { return std::abs(left - right) + 1; }
};

std::optional<RangedName> split_range(std::string_view reference) {
  const std::size_t open = reference.rfind('[');
  if (open == 0 || open == std::string_view::npos || !reference.ends_with(']')) return std::nullopt;
  const std::string_view range = reference.substr(open + 1, reference.size() - open - 2);
  const std::size_t colon = range.find(':');
  const auto left = parse_integer(range.substr(0, colon));
  const auto right = colon == std::string_view::npos ? left : parse_integer(range.substr(colon + 1));
  const auto plausible = [](std::optional<long long> bit) {
    return bit && *bit > -(1 << 30) && *bit < 1 << 30;
  };
  if (!plausible(left) || !plausible(right)) return std::nullopt;
  return RangedName{trimmed(reference.substr(0, open)), static_cast<int>(*left), static_cast<int>(*right)};
}

}  // namespace

Signal named_signal(std::string_view reference, int width) {
  Signal signal{.scope = {}, .name = std::string(reference), .width = std::min(width, limits::vector_bits)};
  if (const auto range = split_range(reference); range && range->width() == width) {
    signal.name = range->name;
    signal.index = range->right;
    signal.ascending = range->left < range->right;
  }
  return signal;
}

int range_width(std::string_view reference) { return split_range(reference).value_or(RangedName{}).width(); }

std::optional<double> unit_in_picoseconds(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, double>, 7> units{
      {{"s", 1e12}, {"ms", 1e9}, {"us", 1e6}, {"\xC2\xB5s", 1e6}, {"ns", 1e3}, {"ps", 1}, {"fs", 1e-3}}};
  for (const auto& [name, picoseconds] : units)
    if (name == unit) return picoseconds;
  return std::nullopt;
}

std::optional<double> parse_picoseconds(std::string_view text) {
  const NumberAndUnit quantity = split_quantity(text);
  const double picoseconds = quantity.number * unit_in_picoseconds(quantity.unit).value_or(0);
  return picoseconds > 0 ? std::optional(picoseconds) : std::nullopt;
}

std::optional<double> parse_hertz(std::string_view text) {
  auto [hertz, unit] = split_quantity(text);
  if (unit.ends_with("hz")) unit.resize(unit.size() - 2);
  if (!unit.empty()) hertz *= unit == "k" ? 1e3 : unit == "m" ? 1e6 : unit == "g" ? 1e9 : 0;
  return hertz >= 1 && hertz <= 1e12 ? std::optional(hertz) : std::nullopt;
}

std::optional<Picoseconds> nearest_time(long double picoseconds) {
  if (std::isnan(picoseconds) || std::abs(picoseconds) > limits::seconds * 1e12L) return std::nullopt;
  return Picoseconds(std::llrint(picoseconds));
}

std::optional<Date> parse_date(std::string_view text) {
  namespace chrono = std::chrono;
  if (!has_form(text, "0000-00-00T00:00:00") && !has_form(text, "0000-00-00 00:00:00")) return std::nullopt;
  const auto day = chrono::year(digits_at(text, 0, 4)) / digits_at(text, 5) / digits_at(text, 8);
  if (!day.ok()) return std::nullopt;
  Date date{.seconds = chrono::sys_seconds(chrono::sys_days(day)).time_since_epoch().count() +
                       3600 * digits_at(text, 11) + 60 * digits_at(text, 14) + digits_at(text, 17)};
  text.remove_prefix(19);
  if (has_form(text, ".0")) {
    const std::string_view fraction = text.substr(0, text.find_first_not_of("0123456789", 1));
    date.fraction_s = parse_number(fraction).value_or(0);
    date.decimals = static_cast<int>(fraction.size()) - 1;
    text.remove_prefix(fraction.size());
  }
  if (text.size() == 6 && (has_form(text, "+00:00") || has_form(text, "-00:00"))) {
    date.seconds += (text[0] == '+' ? -1 : 1) * (3600 * digits_at(text, 1) + 60 * digits_at(text, 4));
  } else if (!text.empty() && text != "Z") {
    return std::nullopt;
  }
  return date;
}

}  // namespace panelscope::trace
