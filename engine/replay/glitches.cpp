#include "engine/replay/glitches.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/panel/violation.hpp"
#include "engine/replay/discovery/signal_index.hpp"

namespace panelscope {
namespace {

Picoseconds parse_width(const std::string& text, const std::string& option) {
  constexpr std::array<std::pair<std::string_view, double>, 6> kUnits{
      {{"ps", 1e-12}, {"ns", 1e-9}, {"us", 1e-6}, {"\u00b5s", 1e-6}, {"ms", 1e-3}, {"s", 1}}};
  const std::string word = lower_case(trimmed(text));
  for (const auto& [unit, seconds] : kUnits) {
    if (!word.ends_with(unit)) continue;
    const auto number = parse_number(trimmed(std::string_view(word).substr(0, word.size() - unit.size())));
    if (number && Range{0, 1e-3}.contains(*number * seconds)) return from_seconds(*number * seconds);
  }
  throw Error("--min-pulse {}: it takes a time of up to 1ms with its unit, as in 50ns or LP=1.5us", option);
}

}  // namespace

GlitchFilter::GlitchFilter(std::span<const std::string> min_pulses, const std::vector<Pin>& pins) {
  Picoseconds common{};
  std::map<Pin, Picoseconds> own;
  for (const std::string& text : min_pulses) {
    if (text.find('=') == std::string::npos) {
      common = parse_width(text, text);
      continue;
    }
    const Assignment given = split_assignment("--min-pulse", text, "PIN=TIME");
    const auto pin = std::ranges::find_if(pins, [&](Pin other) { return is_name_of(other, given.name); });
    if (pin == pins.end()) throw Error("--min-pulse {}: the trace has no logic pin {}", text, given.name);
    own[*pin] = parse_width(given.value, text);
  }
  for (const Pin pin : pins) {
    const Picoseconds width = own.contains(pin) ? own[pin] : common;
    if (width > Picoseconds{0}) watches_.push_back({pin, width});
    delay_ = std::max(delay_, width);
  }
}

void GlitchFilter::set_pins(Picoseconds time, const PinLevels& levels, PinSink& sink) {
  for (Watch& watch : watches_) {
    if (waiting_.empty() || waiting_.back().levels[watch.pin] == levels[watch.pin]) continue;
    if (!watch.edge || time - *watch.edge >= watch.min_pulse) {
      watch.edge = time;
      continue;
    }
    for (auto at = waiting_.rbegin(); at != waiting_.rend() && at->time >= *watch.edge; ++at)
      at->levels[watch.pin] = levels[watch.pin];
    if (!first_dropped_) first_dropped_ = watch.edge;
    watch.edge.reset();
  }
  waiting_.push_back({time, levels});
  for (; time - waiting_.front().time >= delay_; waiting_.pop_front())
    sink.set_pins(waiting_.front().time, waiting_.front().levels);
}

void GlitchFilter::flush(PinSink& sink) {
  for (Watch& watch : watches_) watch.edge.reset();
  for (; !waiting_.empty(); waiting_.pop_front())
    sink.set_pins(waiting_.front().time, waiting_.front().levels);
}

GlitchSpotter::GlitchSpotter(const std::vector<Pin>& pins) {
  for (const Pin pin : pins) {
    if (pin_spec(pin).traits.regular) watches_.push_back({pin});
  }
}

void GlitchSpotter::see(Picoseconds time, const PinLevels& levels) {
  for (Watch& watch : watches_) {
    if (levels.high(watch.pin) == watch.high) continue;
    if (watch.edge) {
      const Picoseconds width = time - *watch.edge;
      Octave& octave =
          watch.by_level[watch.high ? 1 : 0][std::bit_width(static_cast<std::uint64_t>(width.count())) % 64];
      if (octave.count++ == 0) octave.first = *watch.edge;
      octave.longest = std::max(octave.longest, width);
    }
    watch.high = !watch.high;
    if (begun_ && std::exchange(watch.has_changed, true)) watch.edge = time;
  }
  begun_ = true;
}

void GlitchSpotter::pause() {
  for (Watch& watch : watches_) watch.edge.reset();
  begun_ = false;
}

void GlitchSpotter::add_notes(std::vector<std::string>& notes) {
  // This many octaves below the median, a pulse is less than a quarter as long.
  constexpr int kOctavesBelow = 3;
  for (Watch& watch : watches_) {
    if (watch.noted) continue;
    int usual = 64;
    for (const auto& octaves : watch.by_level) {
      std::int64_t left = 0;
      for (const Octave& octave : octaves) left += octave.count;
      int median = 0;
      for (left = left / 2 + (left > 0 ? 1 : 0); left > octaves[median].count; ++median)
        left -= octaves[median].count;
      usual = std::min(usual, median);
    }
    Octave glitches{0, Picoseconds::max(), {}};
    for (const auto& octaves : watch.by_level) {
      for (const Octave& octave : std::span(octaves).first(std::max(usual - kOctavesBelow + 1, 0))) {
        if (octave.count == 0) continue;
        glitches = {1, std::min(glitches.first, octave.first), std::max(glitches.longest, octave.longest)};
      }
    }
    if (glitches.count == 0) continue;
    watch.noted = true;
    notes.push_back(fmt::format(
        "{0} has pulses as short as {1}, the first at {2}. If they are glitches, add --min-pulse {0}={3}ns",
        pin_name(watch.pin), with_prefix(to_seconds(glitches.longest), "s"),
        with_prefix(to_seconds(glitches.first), "s"), static_cast<double>(glitches.longest.count()) / 500));
  }
}

}  // namespace panelscope
