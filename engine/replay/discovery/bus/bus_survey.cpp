#include "engine/replay/discovery/bus/bus_survey.hpp"

#include "engine/base/error.hpp"
#include "engine/replay/bus/bus_sink.hpp"
#include "engine/replay/discovery/bus/module_choice.hpp"
#include "engine/replay/discovery/module_search.hpp"
#include "engine/replay/discovery/name_hints.hpp"
#include "engine/replay/pin_decoder.hpp"

namespace panelscope {
namespace {

constexpr const char* kStandInModule = "st7789-240x320";

bool is_of_a_controller(const Entry& entry) {
  const std::string key = lower_case(entry.key);
  if (!key.starts_with("map.")) return among(key.substr(0, key.find('.')), "controller registers host");
  // The other pins share their names with those of driver chips.
  return std::ranges::any_of(std::array{pin::MOSI, pin::DC, pin::CS, pin::RES, pin::WR, pin::TE},
                             [&](Pin pin) { return is_name_of(pin, key.substr(4)); });
}

bool names_syncs(const SignalIndex& signals) {
  return std::ranges::any_of(signals.bundles(), [](const Bundle& bundle) {
    const NameHints name(bundle.name);
    return name.hsync() || name.vsync() || name.de() || name.line_latch() || name.first_line();
  });
}

bool has_name_ending(const SignalIndex& signals, std::string_view words) {
  return std::ranges::any_of(signals.bundles(),
                             [&](const Bundle& bundle) { return among(NameHints(bundle.name).last, words); });
}

/// Whether the clock is ever high or low for one sample alone, so that a faster pulse would have been missed.
bool is_barely_sampled(const Preview& preview, const Binding& binding, Pin clock) {
  const std::optional<Picoseconds> period = preview.header().sample_period;
  const auto wire = std::ranges::find(binding.wires, clock, &Wire::pin);
  if (!preview.header().sampled || !period || wire == binding.wires.end()) return false;
  const std::vector<Picoseconds> times = edges_of(preview, wire->from, {100'000}).times;
  return std::ranges::adjacent_find(
             times, [&](Picoseconds a, Picoseconds b) { return 2 * (b - a) < 3 * *period; }) != times.end();
}

}  // namespace

bool BusSurveyor::looks_like_spi() const {
  return has_name_ending(signals_, "sck sclk scl spiclk clk") &&
         has_name_ending(signals_, "mosi sda sdi sdo din copi") &&
         has_name_ending(signals_, "dc dcx rs a0 cs csx csn ncs");
}

bool BusSurveyor::comes_first() const {
  return !names_syncs(signals_) ||
         (has_name_ending(signals_, "dc dcx") && (looks_like_spi() || has_name_ending(signals_, "wr wrx")));
}

std::string_view spoken_bus(chips::BusType bus) {
  constexpr std::array<std::string_view, 4> kWords{"4-wire SPI", "3-wire SPI", "an 8-bit 8080 bus",
                                                   "a 16-bit 8080 bus"};
  return kWords[static_cast<std::size_t>(bus)];
}

bool BusSurveyor::demanded() const {
  if (request_.given) return has_controller(*request_.given);
  return std::ranges::any_of(request_.settings, is_of_a_controller) ||
         std::ranges::any_of(options_.maps, [](const std::string& map) {
           return is_of_a_controller({"map." + map.substr(0, map.find('=')), "", ""});
         });
}

Panel BusSurveyor::wired_for(chips::BusType bus) const {
  Panel panel = request_.given && has_controller(*request_.given)
                    ? *request_.given
                    : load_panel(kStandInModule, request_.maps());
  panel.host.bus = bus;
  return panel;
}

Binding BusSurveyor::mapped() const {
  std::optional<Error> failure;
  for (const chips::BusType bus :
       {chips::BusType::spi, chips::BusType::parallel_8, chips::BusType::parallel_16}) {
    const Panel panel = wired_for(bus);
    std::vector<Mapping> mappings;
    try {
      mappings = all_mappings(panel, options_.maps);
      Binding binding = bind_mapped(signals_, panel, mappings);
      if (!binding.narrowed || bus == chips::BusType::parallel_16) return binding;
    } catch (const Error& cause) {
      // A bus that has all the pins has the more telling complaint.
      if (!failure || !mappings.empty()) failure = cause;
    }
  }
  throw Error("{}", failure ? failure->what() : "D has more bits than an 8080 bus");
}

std::optional<BusFinding> BusSurveyor::look(bool thorough) {
  Binding users;
  try {
    users = mapped();
  } catch (const Error&) {
    return std::nullopt;
  }
  std::optional<BusFinding> finding = find_bus(preview_, signals_, users, thorough);
  return finding && (finding->evidence.convincing || (finding->named && finding->evidence.score > 2))
             ? finding
             : std::nullopt;
}

Survey BusSurveyor::demand() {
  const Binding users = mapped();
  std::optional<BusFinding> finding = find_bus(preview_, signals_, users, false);
  if (!finding || !finding->evidence.convincing) finding = find_bus(preview_, signals_, users, true);
  if (finding && (finding->named || finding->evidence.convincing)) return survey(*finding);
  preview_.rethrow_damage();
  throw Error(
      "no signals carry a controller's commands. Name the pins, as in --map SCK=SIGNAL --map MOSI=SIGNAL "
      "--map DC=SIGNAL, or WR and D for the 8080 bus. The trace has {}",
      signals_.listing());
}

Survey BusSurveyor::survey(const BusFinding& finding) {
  // Two whole pictures, and more commands than any driver needs for one.
  constexpr std::int64_t kMostChanges = 8'000'000;
  constexpr std::size_t kMostCommands = 4000;
  constexpr double kUsualClockHz = 10e6;
  const Panel wired = wired_for(finding.bus);
  // These have the pin that 3-wire SPI lacks, so that DC=none can say that it is that bus.
  const bool three_wires = finding.bus == chips::BusType::spi_3wire;
  BindingRequest request{all_mappings(three_wires ? wired_for(chips::BusType::spi) : wired, options_.maps)};
  if (three_wires)
    std::erase_if(request.mappings, [](const Mapping& mapping) { return mapping.pin == pin::DC; });
  for (const Pin pin : {pin::CS, pin::RES, pin::TE}) {
    if (!maps_any(request.mappings, {{pin}}) && std::ranges::count(finding.choices, pin, &Choice::pin) == 0)
      request.mappings.push_back({pin, std::nullopt, "none", ""});
  }
  const FoundPins found{finding.choices};
  Survey survey{wired, bind_module(signals_, wired, request, &found)};
  // A supply that is traced only tells when the chip has power, and the chip's reset says as much.
  std::erase_if(survey.binding.wires, [](const Wire& wire) { return PinSet(kSupplyPins).has(wire.pin); });
  preview_.keep_only(survey.binding.nets());

  if (is_barely_sampled(preview_, survey.binding, clock_pin(finding.bus))) {
    survey.notes.emplace_back(
        "its clock is at times high or low for a single sample, so bits may have been lost; sample at four "
        "times the clock's rate or more");
  }

  const trace::Header& header = preview_.header();
  survey.timebase = choose_timebase(
      header, {clock_hz_of(preview_, survey.binding, clock_pin(finding.bus)), 0, kUsualClockHz, true},
      options_);
  BusHookup hookup{.bus = finding.bus,
                   .connected = survey.binding.connected,
                   .sampled = header.sampled,
                   .sample_period = from_seconds(to_seconds(header.sample_period.value_or(Picoseconds{})) *
                                                 survey.timebase.scale),
                   .time_assumed = survey.timebase.assumed,
                   .bits_before = finding.bits_before};

  BusHookup unscaled = hookup;
  unscaled.time_assumed = survey.timebase.scale != 1 || hookup.time_assumed;
  BusSink sink(wired, unscaled);
  std::vector<BusCommand> commands;
  sink.module().hand_commands_to([&](const BusCommand& command) { commands.push_back(command); });
  PinDecoder decoder(preview_.look(), survey.binding, wired, options_.min_pulses);
  const std::int64_t most_changes = preview_.changes() + kMostChanges;
  while (commands.size() < kMostCommands && preview_.changes() <= most_changes && decoder.push(sink))
    continue;
  sink.module().finish(decoder.end_time());

  const BusOpening opening(std::move(commands), finding.bus);
  survey.panel = request_.given ? *request_.given : opening.choose_module(request_.settings, survey.notes);
  hookup.earlier = opening.earlier(survey.panel, survey.notes);
  if (!hookup.earlier && options_.has_own_init)
    survey.notes.emplace_back(
        "the trace starts the chip itself, so its registers are the trace's and not those of --init");
  if (!request_.given && names_syncs(signals_))
    survey.notes.emplace_back(
        "it also has signals named like a monitor's syncs; -p with such a panel takes those");
  survey.bus = std::move(hookup);
  return survey;
}

}  // namespace panelscope
