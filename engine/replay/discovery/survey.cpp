#include "engine/replay/discovery/survey.hpp"

#include <fmt/format.h>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/replay/discovery/bus/bus_survey.hpp"
#include "engine/replay/discovery/module_search.hpp"
#include "engine/replay/discovery/name_hints.hpp"
#include "engine/replay/discovery/raster/edges.hpp"
#include "engine/replay/discovery/raster/raster_survey.hpp"

namespace panelscope {
namespace {

/// No glass is smaller.
constexpr int kLeastSide = 8;

/// Which nets to keep longest when the preview runs short of memory: mapped ones, outer ones, and likely
/// names.
std::vector<int> worth_of_nets(const trace::Header& header, const SignalIndex& signals,
                               const Binding& mapped) {
  constexpr int kMostWorth = 100;
  std::vector<int> worth(header.nets);
  int outermost = std::numeric_limits<int>::max();
  for (const Bundle& bundle : signals.bundles()) outermost = std::min(outermost, depth_of(bundle));
  for (const Bundle& bundle : signals.bundles()) {
    const NameHints name(bundle.name);
    const bool likely = name.visible() || name.clock() || name.pixel_clock() || name.pixels() ||
                        !name.display.empty() || among(name.core, "r g red green blue") ||
                        name.core.empty() || bundle.name == "uo_out" ||
                        among(name.last, "sck sclk mosi dc cs wr");
    const int own =
        std::clamp(kMostWorth - 1 - 2 * (depth_of(bundle) - outermost) + (likely ? 3 : 0), 0, kMostWorth);
    for (const NetBit bit : bundle.bits)
      worth[bit.net] = std::max(worth[bit.net], bundle.real || mapped.uses(bit) ? kMostWorth : own);
  }
  return worth;
}

class Surveyor {
 public:
  Surveyor(Preview& preview, const PanelRequest& request, const TraceOptions& options)
      : preview_(preview),
        request_(request),
        options_(options),
        signals_(preview.header().signals),
        modules_(preview, signals_, options),
        bus_(preview, signals_, request, options) {}

  Survey run() {
    if (bus_.demanded()) return of_bus(bus_.demand());
    panel_ = request_.given ? *request_.given : stand_in();
    binding_request_ = {all_mappings(panel_, options_.maps), options_.timing_is_enough};
    const std::vector<ModuleReading> named = modules_by_name();
    if (const std::optional<ModuleReading> sure = sure_module(named)) return of_module(*sure);

    // To the search for a raster, a bus that sends line after line may look like one.
    if (!request_.given && bus_.comes_first()) {
      preview_.set_worth([this] { return worth_of_nets(preview_.header(), signals_, mapped_); });
      std::optional<BusFinding> bus = bus_.look(false);
      if (!bus && bus_.looks_like_spi()) bus = bus_.look(true);
      if (bus) return of_bus(bus_.survey(*bus));
    }

    const std::optional<PinFinding> finding = search_pins();
    if (finding && finding->passive) {
      if (const std::optional<ModuleReading> passive = module_by_behaviour(*finding))
        return of_module(*passive);
    } else if (finding &&
               (named.empty() || !request_.given || (finding->has_pixels && !finding->plain_bus))) {
      if (std::optional<Survey> raster = of_raster(*finding)) return std::move(*raster);
    }
    if (!named.empty())
      return of_module(request_.given ? named.front() : modules_.choose(named, request_.settings));
    return by_names_alone(finding);
  }

 private:
  /// Until one is chosen: the first panel that has all the pins that the user maps.
  [[nodiscard]] Panel stand_in() const {
    const std::vector<Entry> maps = request_.maps();
    std::vector<std::string> names = driver_panel_names();
    names.insert(names.begin(), {std::string(kDefaultPanel), "stn-qvga"});
    for (const std::string& name : names) {
      try {
        Panel panel = load_panel(name, maps);
        all_mappings(panel, options_.maps);
        return panel;
      } catch (const Error&) {
        continue;
      }
    }
    return load_panel(std::string(kDefaultPanel), maps);
  }

  [[nodiscard]] bool maps_module() const { return maps_any(binding_request_.mappings, module_pins(panel_)); }

  [[nodiscard]] std::vector<ModuleReading> modules_by_name() const {
    if (!maps_module() && maps_any(binding_request_.mappings, raster_pins())) return {};
    if (!request_.given) return modules_.read_all(request_.settings);
    try {
      return {modules_.read(panel_)};
    } catch (const Error&) {
      return {};
    }
  }

  /// Names such as `clk` and `hsync` count only if the scan bears them out.
  std::optional<ModuleReading> sure_module(std::vector<ModuleReading> readings) {
    const bool all_vague =
        std::ranges::all_of(readings, [](const ModuleReading& one) { return one.binding.vague; });
    std::erase_if(readings, [&](const ModuleReading& one) {
      return one.binding.vague && !(all_vague && modules_.fits(one));
    });
    if (readings.empty()) return std::nullopt;
    std::vector<std::uint32_t> nets;
    for (const ModuleReading& one : readings) std::ranges::copy(one.binding.nets(), std::back_inserter(nets));
    preview_.keep_only(nets);
    return request_.given ? readings.front() : modules_.choose(std::move(readings), request_.settings);
  }

  std::optional<PinFinding> search_pins() {
    const Protocol protocol = protocol_of(panel_);
    const bool passive = traits_of(panel_).matrix == Matrix::passive;
    if (maps_module() && !passive) return std::nullopt;
    PinRequest request{.passive = maps_module(), .timing_is_enough = options_.timing_is_enough};
    try {
      request.mapped = bind_mapped(signals_, panel_, binding_request_.mappings);
    } catch (const Error&) {
      if (request.passive) return std::nullopt;
      throw;
    }
    for (Wire& wire : request.mapped.wires) {
      if (wire.real && !PinSet(kSupplyPins).has(wire.pin)) return std::nullopt;
      if (wire.pin == protocol.clock.pin) wire.pin = Pin::PCLK;
      if (wire.pin == protocol.latch.pin) wire.pin = Pin::HSYNC;
      if (wire.pin == protocol.frame_start) wire.pin = Pin::VSYNC;
      if (std::ranges::count(protocol.data, wire.pin) > 0) wire.pin = Pin::GRAY;
    }
    if (request_.given) {
      request.columns = panel_.glass.columns;
      request.bus_bits = passive ? panel_.outputs_per_clock() : 0;
    }
    mapped_ = request.mapped;
    preview_.set_worth([this] { return worth_of_nets(preview_.header(), signals_, mapped_); });
    return find_pins(preview_, signals_, request);
  }

  std::optional<ModuleReading> module_by_behaviour(const PinFinding& finding) {
    if (request_.given && traits_of(panel_).matrix == Matrix::passive)
      return modules_.read(panel_, &finding.pins);
    if (request_.given && !other_panel().empty()) refuse();
    std::vector<ModuleReading> readings = modules_.read_all(request_.settings, &finding.pins);
    if (readings.empty()) return std::nullopt;
    const ModuleReading best = modules_.choose(std::move(readings), request_.settings);
    if (request_.given)
      throw Error("its pins are an STN's, which {} is not: try -p {}, or no -p", panel_.name,
                  best.panel.name);
    return best;
  }

  /// One line for all that was not the user's word.
  void note_taken(Survey& survey, std::string_view protocol) const {
    std::vector<std::string> taken = survey.binding.found;
    for (std::string& text : taken) text = text.find(' ') == std::string::npos ? text : shell_quoted(text);
    const std::string on = request_.given ? "" : " on " + survey.panel.name;
    if (!taken.empty()) {
      survey.notes.insert(
          survey.notes.begin(),
          fmt::format("taken as {}{}: {}; {}--map PIN=SIGNAL override{}", protocol, on, fmt::join(taken, " "),
                      on.empty() ? "" : "-p and ", on.empty() ? "s" : ""));
    } else if (!request_.given && survey.panel.name != kDefaultPanel) {
      survey.notes.insert(survey.notes.begin(), fmt::format("taken as {}{}; -p overrides", protocol, on));
    }
    if (!survey.timebase.note.empty()) survey.notes.push_back(survey.timebase.note);
  }

  [[nodiscard]] bool holds_data_inverted(const ModuleReading& reading) const {
    const std::optional<Pin> pin = protocol_of(reading.panel).data_inversion;
    const Wire* const wire = pin ? reading.binding.wire_of(*pin) : nullptr;
    if (wire == nullptr || wire->real) return false;
    // It may leave a reset low.
    const Edges edges = edges_of(preview_, wire->from, {3});
    return edges.times.size() < 2 && edges.high_at(Picoseconds::max()) != wire->inverted;
  }

  Survey of_module(const ModuleReading& reading) {
    Survey survey{reading.panel, reading.binding,
                  choose_timebase(preview_.header(), modules_.pace(reading), options_)};
    note_taken(survey, "the drivers' own pins");
    if (!request_.given && !reading.panel.timing.invert_data && holds_data_inverted(reading)) {
      survey.notes.push_back(
          fmt::format("POL is held high, which makes a negative on {}; if the glass is normally black, try "
                      "-p xga-va or -p xga-ips",
                      reading.panel.name));
    }
    return survey;
  }

  [[nodiscard]] Survey of_bus(Survey survey) const {
    note_taken(survey, spoken_bus(survey.bus->bus));
    return survey;
  }

  [[nodiscard]] bool sets_size() const {
    return std::ranges::any_of(request_.settings, [](const Entry& entry) {
      return among(lower_case(entry.key), "glass.columns glass.rows");
    });
  }

  [[nodiscard]] Panel panel_for(const std::optional<RasterLayout>& layout) const {
    if (request_.given) return *request_.given;
    const Panel usual = load_panel(std::string(kDefaultPanel));
    if (layout && !sets_size() &&
        (layout->gray_bits > 0 || layout->columns != usual.glass.columns ||
         layout->rows != usual.glass.rows)) {
      const SizedPanel sized{layout->gray_bits > 0 ? SizedPanel::Kind::stn : SizedPanel::Kind::tft,
                             layout->columns, layout->rows};
      if (!SizedPanel::named(sized.name()))
        throw Error("its picture seems to be {}x{}, which is larger than any glass; -p shows a part",
                    layout->columns, layout->rows);
      return load_panel(sized, request_.settings);
    }
    return load_panel(usual.name, request_.settings);
  }

  std::optional<Survey> of_raster(const PinFinding& finding) {
    if (!finding.has_pixels && (!options_.timing_is_enough || names_colors())) return std::nullopt;
    Binding binding = bind_raster(signals_, panel_, binding_request_, &finding.pins);
    const std::optional<Panel> known =
        request_.given || sets_size() ? std::optional(panel_for({})) : std::nullopt;
    PlacementRequest request{.back_porch = options_.back_porch,
                             .standard_first = known && !SizedPanel::named(known->name)};
    if (known) request.glass = {known->glass.columns, known->glass.rows};
    std::optional<RasterSurvey> raster = survey_raster(preview_, binding, finding.clues, request);
    if (!raster || std::min(raster->placement.layout.columns, raster->placement.layout.rows) < kLeastSide)
      return std::nullopt;
    if (!known && raster->placement.layout.marks == LineMarks::syncs &&
        panel_for(raster->placement.layout).name == kDefaultPanel) {
      request.standard_first = true;
      raster = survey_raster(preview_, binding, finding.clues, request).value();
    }

    const Placement& placement = raster->placement;
    MeasuredMode& mode = raster->mode;
    const VideoMode* const standard = matching_mode(mode.counts());
    const Pace pace{mode.pixel_clock_hz, mode.line_hz / std::max(mode.down.total, mode.down.visible),
                    standard != nullptr ? standard->pixel_clock_hz : 0};
    Survey survey{panel_for(placement.layout),
                  std::move(binding),
                  choose_timebase(preview_.header(), pace, options_),
                  placement.layout,
                  mode,
                  raster->made_clock,
                  finding.notes,
                  finding.faults};
    const double scale = survey.timebase.scale;
    survey.mode->pixel_clock_hz /= scale;
    survey.mode->line_hz /= scale;
    if (survey.made_clock) survey.made_clock->stretch(scale);
    if (finding.clues.de == DeShape::stuck && !options_.timing_is_enough)
      survey.notes.emplace_back(
          "DE never moves, so the syncs place the picture; a panel that needs DE would show nothing");
    std::ranges::copy(placement.notes, std::back_inserter(survey.notes));
    std::ranges::copy(placement.faults, std::back_inserter(survey.faults));
    if (const auto& bounce = raster->bounce; bounce && options_.min_pulses.empty()) {
      const double length_s = to_seconds(bounce->length()) * scale;
      survey.notes.push_back(fmt::format(
          "VSYNC bounces, first at {}, with pulses of up to {}; --min-pulse VSYNC={:.0f}ns removes them",
          with_prefix(to_seconds(bounce->from) * scale, "s"), with_prefix(length_s, "s"),
          std::ceil(1.5e9 * length_s)));
    }
    note_taken(survey, survey.binding.gray_bits > 0 ? "one grey pixel a clock" : "parallel RGB");
    return survey;
  }

  [[nodiscard]] bool names_colors() const {
    return std::ranges::all_of(std::array{Pin::R, Pin::G, Pin::B},
                               [&](Pin pin) { return !signals_.suited_to(pin, 8).empty(); });
  }

  /// For a trace in which behaviour shows nothing, as when its controller is dead. It mostly ends in an
  /// Error.
  Survey by_names_alone(const std::optional<PinFinding>& finding) {
    preview_.rethrow_damage();
    const bool mapped = maps_any(binding_request_.mappings, raster_pins());
    if (names_raster(signals_, panel_, binding_request_.mappings) &&
        (!finding || finding->has_pixels || mapped || names_colors())) {
      Survey survey{panel_for({}), bind_raster(signals_, panel_, binding_request_)};
      if (survey.binding.clocks_a_line > 0)
        throw Error("a clock cannot be made, since no signal marks lines at a steady rate");
      const Schedule own = schedule_of(survey.panel);
      const double usual_hz = survey.panel.timing.refresh_hz * survey.panel.glass.columns * own.frame_lines;
      survey.timebase = choose_timebase(
          preview_.header(), {clock_hz_of(preview_, survey.binding, Pin::PCLK), 0, usual_hz}, options_);
      note_taken(survey, "parallel RGB");
      return survey;
    }
    if (const std::optional<BusFinding> bus = bus_.look(true)) {
      if (!request_.given) return of_bus(bus_.survey(*bus));
      throw Error(
          "it is {} to a display with its own controller, which {} is not: give no -p, or one like "
          "st7789-240x320",
          spoken_bus(bus->bus), panel_.name);
    }
    if (finding && !finding->passive && !finding->has_pixels) {
      throw Error(
          "it has the timing of parallel RGB, but no signal seems to carry pixels. `check` needs none; for a "
          "picture add --map R=SIGNAL --map G=SIGNAL --map B=SIGNAL. The trace has {}",
          signals_.listing());
    }
    if (bus_.looks_like_spi() && !maps_module()) {
      throw Error(
          "its signals look like SPI, but carry no commands of an ST7789V, ILI9341 or ST7735S. It may be for "
          "another controller, lack DC, hold pixels alone, or be sampled too slowly for its clock. With -p "
          "and such a module, `list commands` shows what they do carry");
    }
    refuse();
  }

  /// How many of the panel's needed pins have a signal of their very name.
  [[nodiscard]] int named_pins(const Panel& panel) const {
    return static_cast<int>(std::ranges::count_if(module_pins(panel), [&](Pin pin) {
      const std::vector<Bundle> found = signals_.suited_to(pin, pin_bits(panel, pin));
      return !pin_spec(pin).traits.optional && !found.empty() && !is_vague_name_of(pin, found[0].name);
    }));
  }

  [[noreturn]] void refuse() {
    Panel likeliest = panel_;
    for (const std::string& name :
         request_.given || maps_module() ? std::vector<std::string>{} : driver_panel_names()) {
      if (const Panel other = load_panel(name); named_pins(other) > named_pins(likeliest)) likeliest = other;
    }
    const std::string advice = request_.given ? other_panel() : "";
    const bool wants_module = maps_module() || named_pins(likeliest) > 1 || !advice.empty() ||
                              (request_.given && traits_of(panel_).matrix == Matrix::passive);
    try {
      if (wants_module) std::ignore = modules_.read(likeliest);
    } catch (const Error& cause) {
      throw Error("{}{}", cause.what(), advice);
    }
    const std::string length = with_prefix(to_seconds(preview_.stretch().length()), "s");
    throw Error(
        "no signals mark lines and frames in {}, and none are named as a driver's pins. Record at least a "
        "whole frame, or name the pins, as in --map PCLK=SIGNAL --map HSYNC=SIGNAL --map VSYNC=SIGNAL. The "
        "trace has {}",
        preview_.full() ? "its first " + length : "its " + length, signals_.listing());
  }

  /// For a trace that does not suit the user's panel: the built-in one that it does suit, if any.
  std::string other_panel() {
    const std::vector<ModuleReading> readings = modules_.read_all({});
    if (readings.empty()) return {};
    const ModuleReading best = modules_.choose(readings, {});
    const std::optional<Scan> scan = modules_.scan(best);
    if (!scan) return fmt::format(". Its signals would suit a panel like {}", best.panel.name);
    return ". Its signals suit another panel; it has " + describe_scan(*scan, best.panel);
  }

  Preview& preview_;
  const PanelRequest& request_;
  const TraceOptions& options_;
  SignalIndex signals_;
  ModuleSearch modules_;
  BusSurveyor bus_;
  /// The user's, or a stand-in.
  Panel panel_;
  BindingRequest binding_request_;
  Binding mapped_;
};

}  // namespace

std::vector<Entry> PanelRequest::maps() const {
  std::vector<Entry> entries = settings;
  std::erase_if(entries, [](const Entry& entry) { return !lower_case(entry.key).starts_with("map."); });
  return entries;
}

Survey take_survey(Preview& preview, const PanelRequest& request, const TraceOptions& options) {
  /// The preview must not ask a surveyor that is gone.
  struct Unhook {
    Preview& preview;
    ~Unhook() { preview.set_worth(nullptr); }
  } const unhook{preview};
  return Surveyor(preview, request, options).run();
}

}  // namespace panelscope
