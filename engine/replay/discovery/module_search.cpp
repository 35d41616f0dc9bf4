#include "engine/replay/discovery/module_search.hpp"

#include <tuple>

#include "engine/base/error.hpp"
#include "engine/replay/discovery/name_hints.hpp"
#include "engine/replay/discovery/raster/edges.hpp"
#include "engine/replay/pin_decoder.hpp"

namespace panelscope {
namespace {

/// What was found as a raster's pins, as the module's own. Pins that behaviour cannot tell go by the last
/// word of their names.
FoundPins as_module_pins(FoundPins found, const SignalIndex& signals, const Panel& panel) {
  const Protocol protocol = protocol_of(panel);
  for (Choice& choice : found.choices) {
    choice.pin = choice.pin == Pin::PCLK    ? protocol.clock.pin
                 : choice.pin == Pin::HSYNC ? protocol.latch.pin
                 : choice.pin == Pin::VSYNC ? protocol.frame_start
                                            : protocol.data.front();
  }
  if (protocol.data.size() > 1)
    std::erase_if(found.choices, [&](const Choice& choice) { return choice.pin == protocol.data.front(); });
  for (const Pin pin : module_pins(panel)) {
    for (const Bundle& bundle : signals.bundles()) {
      if (std::ranges::count(found.choices, pin, &Choice::pin) > 0) break;
      if (bundle.scope != found.scope || std::ssize(bundle.bits) != pin_bits(panel, pin) ||
          !is_name_of(pin, NameHints(bundle.name).last))
        continue;
      found.choices.push_back({pin, &bundle, bundle.places()});
    }
  }
  return found;
}

/// A count that lies just above a round one has some blank lines or clocks.
int without_blanks(int count, int round, int most_blanks) {
  return count % round <= most_blanks ? count / round * round : count;
}

std::optional<SizedPanel> glass_for(const Scan& scan, const Panel& like) {
  const int bus_bits = like.outputs_per_clock();
  const int dots = scan.clocks * bus_bits;
  const int rows = without_blanks(scan.lines, 8, 2) * like.halves();
  // Three dots make a colour pixel, so its lines are far longer than its glass is high.
  const bool color = dots % 3 == 0 &&
                     (bus_bits == 8 ? rows >= 100 && dots >= 2 * rows : rows >= 160 && 2 * dots >= 7 * rows);
  const SizedPanel sized{color ? SizedPanel::Kind::cstn : SizedPanel::Kind::stn, color ? dots / 3 : dots,
                         rows, like.glass.dual_scan, bus_bits};
  return SizedPanel::named(sized.name()) ? std::optional(sized) : std::nullopt;
}

}  // namespace

ModuleReading ModuleSearch::read(const Panel& panel, const FoundPins* found) const {
  const BindingRequest request{all_mappings(panel, options_.maps)};
  if (found == nullptr) return {panel, bind_module(signals_, panel, request)};
  const FoundPins own = as_module_pins(*found, signals_, panel);
  return {panel, bind_module(signals_, panel, request, &own)};
}

std::vector<ModuleReading> ModuleSearch::read_all(std::span<const Entry> settings,
                                                  const FoundPins* found) const {
  std::vector<Panel> panels;
  for (const std::string& name : driver_panel_names())
    panels.insert(name == kDefaultPanel ? panels.begin() : panels.end(), load_panel(name));
  panels.push_back(load_panel(SizedPanel{SizedPanel::Kind::stn, 640, 480, true}));
  std::vector<ModuleReading> readings;
  for (Panel& panel : panels) {
    if (found != nullptr && traits_of(panel).matrix != Matrix::passive) continue;
    try {
      panel = changed(panel, settings);
    } catch (const Error&) {
      // If it is chosen, the user will hear what is wrong with the settings.
    }
    try {
      readings.push_back(read(panel, found));
    } catch (const Error&) {
      continue;
    }
  }
  return readings;
}

ModuleReading ModuleSearch::choose(std::vector<ModuleReading> readings, std::span<const Entry> settings) {
  const auto fit = [&](const ModuleReading& reading) {
    const std::optional<Scan> seen = scan(reading);
    return !seen ? 0 : panelscope::fits(*seen, reading.panel) ? 2 : nearly_fits(*seen, reading.panel) ? 1 : 0;
  };
  const auto merit = [&](const ModuleReading& reading) {
    const std::size_t data_bits = reading.binding.bits_of(protocol_of(reading.panel).data).size();
    const bool passive = traits_of(reading.panel).matrix == Matrix::passive;
    // An STN can be had in any size, so there the whole bus comes first.
    return std::tuple(!reading.binding.vague, !reading.binding.narrowed, passive ? data_bits : 0,
                      fit(reading), data_bits);
  };
  ModuleReading best = *std::ranges::max_element(readings, {}, merit);
  const std::optional<Scan> seen = scan(best);
  std::optional<SizedPanel> sized = SizedPanel::named(best.panel.name);
  if (sized) sized->dual_scan = true;
  if (seen && fit(best) == 0 && traits_of(best.panel).matrix == Matrix::passive) {
    if (const std::optional<SizedPanel> own = glass_for(*seen, best.panel)) sized = own;
  }
  best.panel = sized ? load_panel(*sized, settings) : load_panel(best.panel.name, settings);
  return best;
}

const ModuleSearch::Measured& ModuleSearch::measured(const ModuleReading& reading) {
  const Protocol protocol = protocol_of(reading.panel);
  const std::vector<NetBit> clock = reading.binding.bits_of({{protocol.clock.pin, protocol.row_clock.pin}});
  for (const Measured& known : measured_) {
    if (known.kind == &kind_of(reading.panel) && known.clock == clock) return known;
  }
  Binding timing = reading.binding;
  std::erase_if(timing.wires,
                [&](const Wire& wire) { return std::ranges::count(protocol.data, wire.pin) > 0; });
  PinDecoder decoder(preview_.look(), timing, reading.panel, options_.min_pulses);
  ScanMeter meter(reading.panel);
  LevelsOnly sink(meter);
  // After a reset the first frame may be cut short.
  const auto enough = [&] {
    const std::optional<Scan>& last = meter.last_frame();
    return last && (panelscope::fits(*last, reading.panel) || meter.frames() > 1);
  };
  while (!enough() && decoder.push(sink)) continue;
  std::optional<Scan> seen = meter.last_frame();
  if (meter.started() && (!seen || meter.current().lines > seen->lines)) seen = meter.current();
  return measured_.emplace_back(Measured{&kind_of(reading.panel), clock, seen, meter.line_period()});
}

std::optional<Scan> ModuleSearch::scan(const ModuleReading& reading) { return measured(reading).scan; }

bool ModuleSearch::fits(const ModuleReading& reading) {
  const std::optional<Scan> seen = scan(reading);
  return seen && panelscope::fits(*seen, reading.panel);
}

Pace ModuleSearch::pace(const ModuleReading& reading) {
  Pace pace{.clock_hz = clock_hz_of(preview_, reading.binding, protocol_of(reading.panel).clock.pin),
            .of_drivers = true};
  if (!needs_frame_rate(preview_.header(), pace, options_)) return pace;
  const Measured& known = measured(reading);
  if (known.scan && known.line_period > Picoseconds{}) {
    pace.frame_hz =
        1 / (to_seconds(known.line_period) * std::max(known.scan->lines, reading.panel.scanned_rows()));
  } else {
    pace.usual_clock_hz = 1 / to_seconds(schedule_of(reading.panel).clock_period);
  }
  return pace;
}

double clock_hz_of(Preview& preview, const Binding& binding, Pin pin) {
  constexpr std::size_t kEdges = 64;
  constexpr std::int64_t kMostChanges = 4'000'000;
  const Wire* const wire = binding.wire_of(pin);
  if (wire == nullptr || wire->real) return 0;
  while (preview.track(wire->from.net).moves() < std::int64_t{kEdges} && preview.changes() < kMostChanges &&
         preview.read_more())
    continue;
  const Picoseconds period = median(steps_between(edges_of(preview, wire->from, {kEdges}).going(true)));
  return period > Picoseconds{} ? 1 / to_seconds(period) : 0;
}

}  // namespace panelscope
