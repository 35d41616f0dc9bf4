// panelscope list
#include <fmt/format.h>
#include <fnmatch.h>

#include "engine/base/error.hpp"
#include "engine/cli/command_list.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/media/patterns/patterns.hpp"
#include "engine/replay/discovery/signal_list.hpp"

namespace panelscope::cli {
namespace {

enum class Topic : std::uint8_t { panels, chips, patterns, gallery, devices, signals, commands };
constexpr Names<Topic, 7> kTopicNames{
    {"panels", "chips", "patterns", "gallery", "devices", "signals", "commands"}};

Listing list_panels() {
  Listing listing{.table = {{"name", "glass", "columns", "rows", ""}}};
  for (const std::string& name : builtin_panel_names()) {
    const Panel p = load_panel(name);
    const int sources = p.source.count * p.halves();
    listing.items.push_back({{"name", name},
                             {"description", p.description},
                             {"columns", p.glass.columns},
                             {"rows", p.glass.rows},
                             {"source_chip", p.source.chip->name},
                             {"source_count", sources},
                             {"gate_chip", p.gate.chip->name},
                             {"gate_count", p.gate.count},
                             {"inversion", kInversionNames[p.timing.inversion]}});
    listing.table.push_back({name, fmt::format("{}x{}", p.glass.columns, p.glass.rows),
                             fmt::format("{} {}", sources, p.source.chip->name),
                             fmt::format("{} {}", p.gate.count, p.gate.chip->name), p.description});
  }
  return listing;
}

Listing list_chips() {
  Listing listing{.table = {{"name", "family", "outputs", "bits", "modelled from"}}};
  for (const chips::Part* listed : chips::nameable_parts()) {
    const chips::Part& part = *listed;
    const bool controller = part.family == chips::Family::controller;
    const std::optional<int> bits = controller               ? 6
                                    : part.ladder != nullptr ? std::optional(part.ladder->bits)
                                                             : std::nullopt;
    const std::string family(chips::family_name(part.family));
    listing.items.push_back({{"name", part.name},
                             {"family", family},
                             {"outputs", part.outputs},
                             {"bits", or_null(bits)},
                             {"inferred", part.inferred}});
    listing.table.push_back({std::string(part.name), family, std::to_string(part.outputs),
                             bits ? std::to_string(*bits) : "",
                             !part.inferred ? "its datasheet"
                             : controller   ? "its datasheet; the ladder is assumed"
                                            : "an outline; the rest is inferred"});
  }
  return listing;
}

Listing list_patterns() {
  Listing listing{.table = {{"name", "argument", "example", ""}}};
  for (const PatternInfo& p : all_patterns()) {
    listing.items.push_back(
        {{"name", p.name}, {"argument", p.argument}, {"example", p.example}, {"description", p.description}});
    listing.table.push_back(
        {std::string(p.name), std::string(p.argument), std::string(p.example), std::string(p.description)});
  }
  return listing;
}

Listing list_gallery() {
  Listing listing{.table = {{"name", "panel", ""}}};
  for (const GalleryCase& c : gallery()) {
    listing.items.push_back({{"name", c.name},
                             {"title", c.title},
                             {"cause", c.cause},
                             {"cure", c.cure},
                             {"panel", c.panel},
                             {"input", c.input},
                             {"view", kViewNames[c.view]},
                             {"flashes", c.flashes}});
    listing.table.push_back({c.name, c.panel, c.title + (c.flashes ? " (flashes strongly)" : "")});
  }
  return listing;
}

Listing list_backends() {
  Listing listing{.table = {{"--device", "name", "kind", ""}}};
  for (const DeviceEntry& d : list_devices()) {
    const std::string option = d.choice.index ? std::to_string(*d.choice.index) : d.name;
    listing.items.push_back({{"device", option},
                             {"name", d.name},
                             {"kind", d.kind},
                             {"usable", d.fit},
                             {"default", d.is_default},
                             {"remark", d.remark}});
    const std::string_view verdict = d.is_default ? "the default" : d.fit ? "" : "passed over";
    listing.table.push_back(
        {option, d.name, std::string(d.kind),
         fmt::format("{}{}{}", verdict, verdict.empty() || d.remark.empty() ? "" : ": ", d.remark)});
  }
  return listing;
}

struct ListOptions {
  Topic topic = Topic::panels;
  std::optional<std::string> trace;
  std::vector<std::string> filters;
  PanelOptions panel;
  bool json = false;
};

/// A glob may be of the whole name, or of its last part.
bool passes(const std::vector<std::string>& filters, const std::string& name) {
  return filters.empty() || std::ranges::any_of(filters, [&](const std::string& glob) {
           return fnmatch(glob.c_str(), name.c_str(), FNM_CASEFOLD) == 0 ||
                  fnmatch(glob.c_str(), name.c_str() + name.rfind('.') + 1, FNM_CASEFOLD) == 0;
         });
}

Listing list_trace(const ListOptions& options) {
  if (!options.trace) throw Error("list signals: it needs a trace, as in panelscope list signals dump.vcd");
  const SignalList list = list_signals(*options.trace, options.panel.request(), options.panel.trace);
  for (const std::string& note : list.notes) print_note(note);
  Listing listing{.table = {{"name", "bits", "edges", "role"}}};
  for (const SignalEntry& signal : list.signals) {
    if (!passes(options.filters, signal.name)) continue;
    std::vector<std::string_view> pins;
    std::ranges::transform(signal.pins, std::back_inserter(pins), pin_name);
    const std::string role = fmt::format("{}", fmt::join(pins, " "));
    listing.items.push_back({{"name", signal.bits == 1 ? signal.name + signal.range : signal.name},
                             {"bits", signal.bits > 0 ? Json(signal.bits) : Json()},
                             {"edges", signal.edges},
                             {"role", role.empty() ? Json() : Json(role)}});
    listing.table.push_back({signal.name + signal.range,
                             signal.bits > 0 ? std::to_string(signal.bits) : "real",
                             std::to_string(signal.edges), role});
  }
  if (listing.items.empty() && !options.filters.empty())
    print_note(fmt::format("--filter matches none of its {}", counted(std::ssize(list.signals), "signal")));
  return listing;
}

Status run_list(const ListOptions& options) {
  if (options.topic < Topic::signals && (options.trace || !options.filters.empty()))
    throw Error("list {}: only `list signals` and `list commands` take a file and --filter",
                kTopicNames[options.topic]);
  const auto wanted = [&](const std::string& name) { return passes(options.filters, name); };
  const Listing listing = options.topic == Topic::signals ? list_trace(options)
                          : options.topic == Topic::commands
                              ? list_commands(options.trace, options.panel, wanted)
                              : std::array{list_panels, list_chips, list_patterns, list_gallery,
                                           list_backends}[static_cast<std::size_t>(options.topic)]();
  if (options.json) {
    print_json(listing.items);
  } else {
    print_table(listing.table);
  }
  return Status::success;
}

}  // namespace

Action define_list(CLI::App& command) {
  const auto options = std::make_shared<ListOptions>();
  add_choice(command, "what", options->topic, kTopicNames, "What to list")->required();
  command.add_option("FILE", options->trace,
                     "A waveform, or - for standard input; for commands, also a driver's source");
  add_repeated(command, "--filter", options->filters,
               "For signals and commands: only those whose names match")
      ->type_name("GLOB");
  options->panel.add_to(command);
  add_json_flag(command, options->json);
  return [options] { return run_list(*options); };
}

}  // namespace panelscope::cli
