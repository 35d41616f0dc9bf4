// panelscope tune
#include <fmt/core.h>

#include "engine/analysis/meters/measurement.hpp"
#include "engine/analysis/tuners/tuning.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/loader/panel_text.hpp"

namespace panelscope::cli {
namespace {

enum class Knob : std::uint8_t { vcom, gamma };
constexpr Names<Knob, 2> kKnobNames{{"vcom", "gamma"}};

struct TuneOptions {
  PanelOptions panel;
  Knob knob = Knob::vcom;
  std::string output;
  bool json = false;
};

using Figures = std::vector<Measurement::Figure>;

struct Tuned {
  Tuning tuning;
  Json json = Json::object();
  std::vector<std::vector<std::string>> table{{"", "before", "after"}};

  /// The meter's figures before and after, under its own names. `after` is empty if there is no result.
  void add_figures(const Figures& before, const Figures& after) {
    json["before"] = nullptr;
    json["after"] = nullptr;
    for (std::size_t i = 0; i < before.size(); ++i) {
      json["before"][before[i].key] = or_null(before[i].value);
      if (!after.empty()) json["after"][after[i].key] = or_null(after[i].value);
      table.push_back({before[i].label, before[i].text(), after.empty() ? "" : after[i].text()});
    }
  }
};

Tuned tuned_vcom(Simulator& simulator, const Progress& progress) {
  const Volts before_v = simulator.panel().vcom_v();
  const VcomTuning t = tune_vcom(simulator, progress);
  Tuned tuned{
      t,
      {{"vcom_v", t.reached() ? Json(t.panel.vcom_v()) : Json()},
       {"flicker_before_percent", t.before.why_not.empty() ? Json(t.before.even_odd_percent) : Json()},
       {"flicker_after_percent", t.after ? Json(t.after->even_odd_percent) : Json()}}};
  tuned.table.push_back({"Vcom", fmt::format("{:.4f} V", before_v),
                         t.reached() ? fmt::format("{:.4f} V", t.panel.vcom_v()) : "not found"});
  tuned.add_figures(flicker_figures(t.before), t.after ? flicker_figures(*t.after) : Figures());
  return tuned;
}

Tuned tuned_gamma(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const chips::References& before = given.source.references;
  const GammaTuning t = tune_gamma(simulator, progress);
  Tuned tuned{t};
  for (const std::string& pin : ladder_of(t.panel)->pins()) {
    const Volts volts = t.panel.source.references.at(pin);
    tuned.json["references"][pin] = volts;
    tuned.table.push_back({pin, before.contains(pin) ? fmt::format("{:.3f} V", before.at(pin)) : "open",
                           fmt::format("{:.3f} V", volts)});
  }
  tuned.json["vcom_v"] = t.panel.vcom_v();
  tuned.table.push_back(
      {"Vcom", fmt::format("{:.4f} V", given.vcom_v()), fmt::format("{:.4f} V", t.panel.vcom_v())});
  const Figures after = gamma_figures(t.after);
  for (const Measurement::Figure& figure : after) tuned.json[figure.key] = or_null(figure.value);
  tuned.add_figures(gamma_figures(t.before), after);
  return tuned;
}

Status run_tune(const TuneOptions& options) {
  const Panel panel = options.panel.load();
  // The panel's own file may be tuned in place, but not one that it extends: others may extend that too.
  const std::vector<std::filesystem::path> files = options.panel.files();
  FileGuard guard;
  guard.reads(std::span(files).subspan(files.empty() ? 0 : 1));
  guard.will_write(options.output);
  const std::unique_ptr<Backend> backend = options.panel.device.open();
  Simulator simulator(*backend, panel, options.panel.drive);
  Tuned tuned = [&] {
    ProgressLine line("tuning");
    return (options.knob == Knob::vcom ? tuned_vcom : tuned_gamma)(simulator,
                                                                   [&](double share) { line.show(share); });
  }();
  const Tuning& tuning = tuned.tuning;
  if (tuning.reached()) write_file(options.output, panel_text(tuning.panel));
  if (options.json) {
    tuned.json["reached"] = tuning.reached();
    tuned.json["why_not"] = tuning.reached() ? Json() : Json(tuning.why_not);
    tuned.json["notes"] = tuning.notes;
    print_json(tuned.json);
  } else {
    print_table(tuned.table);
    fmt::print("{} {}\n", tuning.reached() ? "Wrote" : "Did not write", options.output);
    flush_output();
  }
  for (const std::string& note : tuning.notes) print_note(note);
  if (tuning.reached()) return Status::success;
  fmt::print(stderr, "{}: the target was missed: {}\n", panel.name, tuning.why_not);
  return Status::found_something;
}

}  // namespace

Action define_tune(CLI::App& command) {
  const auto options = std::make_shared<TuneOptions>();
  add_choice(command, "what", options->knob, kKnobNames, "What to tune")->required();
  command.add_option("-o,--output", options->output, "Where to write the tuned panel")
      ->type_name("PANEL.toml")
      ->required();
  options->panel.add_to(command);
  add_json_flag(command, options->json);
  command.footer(
      "The settings target.curve (power or srgb) and target.gamma say what `tune gamma` aims at. "
      "A tuner that misses its target writes nothing and has status 1.");
  return [options] { return run_tune(*options); };
}

}  // namespace panelscope::cli
