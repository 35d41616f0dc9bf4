#include "engine/replay/trace_options.hpp"

#include "engine/base/error.hpp"
#include "engine/trace/formats/notation.hpp"

namespace panelscope {

double parse_tick(const std::string& text, const std::string& place) {
  const std::optional<double> picoseconds = trace::parse_picoseconds(text);
  if (!picoseconds || !Range{1e-3, 1e12}.contains(*picoseconds))
    throw Error("{}: it takes a time from 1fs to 1s with its unit, as in 1ns or 19.86ns", place);
  return *picoseconds * 1e-12;
}

double parse_pixel_clock(const std::string& text, const std::string& place) {
  const std::optional<double> hertz = trace::parse_hertz(text);
  if (!hertz || !Range{1e3, 2e9}.contains(*hertz))
    throw Error("{}: it takes a rate from 1kHz to 2GHz with its unit, as in 25.175MHz", place);
  return *hertz;
}

BackPorch parse_back_porch(const std::string& text) {
  constexpr long long kLongest = 4096;
  const std::size_t comma = text.find(',');
  const long long clocks = parse_integer(trimmed(text.substr(0, comma))).value_or(-1);
  const long long lines =
      comma == std::string::npos ? -1 : parse_integer(trimmed(text.substr(comma + 1))).value_or(-1);
  if (std::min(clocks, lines) < 0 || std::max(clocks, lines) > kLongest)
    throw Error("--back-porch {}: it takes CLOCKS,LINES, each from 0 to {}, as in 48,33", text, kLongest);
  return {static_cast<int>(clocks), static_cast<int>(lines)};
}

Picoseconds parse_time(const std::string& text, const std::string& place) {
  constexpr double kLongestPs = 1e18;
  const bool negative = text.starts_with('-');
  const std::size_t unit = std::min(text.find_first_not_of("0. "), text.size());
  if (unit > 0 && (unit == text.size() || trace::unit_in_picoseconds(text.substr(unit)))) return {};
  const std::optional<double> picoseconds = trace::parse_picoseconds(text.substr(negative ? 1 : 0));
  if (!picoseconds || *picoseconds > kLongestPs)
    throw Error("{}: it takes a time with its unit, as in 1.5s or 250ms", place);
  return from_seconds((negative ? -1e-12 : 1e-12) * *picoseconds);
}

}  // namespace panelscope
