// panelscope tune
#include <fmt/core.h>

#include "engine/analysis/meters/color_meter.hpp"
#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/command_list.hpp"
#include "engine/cli/output/divider_output.hpp"
#include "engine/cli/output/figures_output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/loader/panel_text.hpp"

namespace panelscope::cli {
namespace {

enum class Knob : std::uint8_t { vcom, gamma, color, contrast, overdrive };
constexpr Names<Knob, 5> kKnobNames{{"vcom", "gamma", "color", "contrast", "overdrive"}};

struct TuneOptions {
  PanelOptions panel;
  Knob knob = Knob::vcom;
  std::string output;
  bool short_file = false;
  std::optional<ResistorSeries> resistors;
  std::string netlist;
  std::string emit;
  bool json = false;
};

using Figures = std::vector<Measurement::Figure>;

struct Tuned {
  Tuning tuning;
  Json json = Json::object();
  std::vector<std::vector<std::string>> table{{"", "before", "after"}};

  std::optional<DividerDesign> divider = std::nullopt;

  /// The meter's figures before and after, under its own names. `after` is empty if there is no result.
  void add_figures(const Figures& before, const Figures& after) {
    json["before"] = figures_json(before);
    json["after"] = after.empty() ? Json() : figures_json(after);
    for (std::size_t i = 0; i < before.size(); ++i)
      table.push_back({before[i].label, before[i].text(), after.empty() ? "" : after[i].text()});
  }
  /// The same, and those after as fields of their own.
  void add_results(const Figures& before, const Figures& after) {
    json.update(figures_json(after));
    add_figures(before, after);
  }
  /// Of a controller: the registers that changed, and the whole sequence.
  void add_registers(const Panel& given) {
    const chips::Registers after = registers_of(tuning.panel);
    std::ranges::copy(changed_registers(registers_of(given), after), std::back_inserter(table));
    json["registers"] = registers_json(after);
    json["init"] = sequence_json(tuning.panel.controller.init);
    json["fitted"] = tuning.panel.controller.fitted;
  }
  /// The two levels of a Vcom that swings. Nothing for one that does not.
  void add_vcom_levels(const Panel& given) {
    if (given.vcom.swing_v == 0) return;
    const auto level_v = [](const Panel& panel, bool positive) {
      return kind_of(panel).voltages(panel).vcom(positive);
    };
    for (const bool positive : {true, false}) {
      json[positive ? "vcom_low_v" : "vcom_high_v"] = level_v(tuning.panel, positive);
      table.push_back({positive ? "Vcom, positive lines" : "Vcom, negative lines",
                       fmt::format("{:.4f} V", level_v(given, positive)),
                       fmt::format("{:.4f} V", level_v(tuning.panel, positive))});
    }
  }
};

Tuned tuned_vcom(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const VcomTuning t = tune_vcom(simulator, progress);
  Tuned tuned{
      t,
      {{"vcom_v", t.reached() ? Json(vcom_setting_v(t.panel)) : Json()},
       {"flicker_before_percent", t.before.why_not.empty() ? Json(t.before.even_odd_percent) : Json()},
       {"flicker_after_percent", t.after ? Json(t.after->even_odd_percent) : Json()}}};
  tuned.table.push_back({"Vcom", fmt::format("{:.4f} V", vcom_setting_v(given)),
                         t.reached() ? fmt::format("{:.4f} V", vcom_setting_v(t.panel)) : "not found"});
  if (t.reached()) tuned.add_vcom_levels(given);
  if (has_controller(given)) tuned.add_registers(given);
  tuned.add_figures(flicker_figures(t.before), t.after ? flicker_figures(*t.after) : Figures());
  return tuned;
}

/// A board with one ladder mirrors its references in the negative lines, unless it inverts the data.
void add_references(const Panel& given, Tuned& tuned) {
  const Panel& panel = tuned.tuning.panel;
  const chips::References& before = given.source.references;
  const bool mirrored = !ladder_of(panel)->dual && panel.timing.polarity_by == PolarityMethod::references;
  if (mirrored) tuned.table[0].emplace_back("in negative lines");
  for (const std::string& pin : ladder_of(panel)->pins()) {
    const Volts volts = panel.source.references.at(pin);
    const Volts negative_v = mirrored ? std::round(1e4 * (panel.source.supply_v - volts)) / 1e4 : volts;
    tuned.json["references"][pin] = volts;
    if (!ladder_of(panel)->dual) tuned.json["negative_references"][pin] = negative_v;
    tuned.table.push_back({pin, before.contains(pin) ? fmt::format("{:.3f} V", before.at(pin)) : "open",
                           fmt::format("{:.3f} V", volts)});
    if (mirrored) tuned.table.back().push_back(fmt::format("{:.3f} V", negative_v));
  }
}

Tuned tuned_gamma(Simulator& simulator, std::optional<ResistorSeries> resistors, const Progress& progress) {
  const Panel given = simulator.panel();
  GammaTuning t = tune_gamma(simulator, part_of(progress, 0, resistors ? 0.5 : 1));
  std::optional<DividerDesign> divider;
  if (resistors && t.reached()) divider = design_divider(simulator, t, *resistors, part_of(progress, 0.5, 1));
  Tuned tuned{t};
  tuned.divider = divider;
  has_controller(given) ? tuned.add_registers(given) : add_references(given, tuned);
  tuned.json["vcom_v"] = vcom_setting_v(t.panel);
  tuned.table.push_back({"Vcom", fmt::format("{:.4f} V", vcom_setting_v(given)),
                         fmt::format("{:.4f} V", vcom_setting_v(t.panel))});
  tuned.add_vcom_levels(given);
  tuned.add_results(gamma_figures(t.before), gamma_figures(t.after));
  if (resistors) tuned.json["divider"] = divider ? divider_json(*divider) : Json();
  return tuned;
}

Tuned tuned_color(Simulator& simulator, const Progress& progress) {
  const GammaTuning t = tune_color(simulator, progress);
  const auto figures_of = [](const GammaReading& reading) {
    Figures figures = gamma_figures(reading);
    figures.insert(figures.begin(), drift_figure(reading));
    return figures;
  };
  Tuned tuned{t};
  tuned.add_results(figures_of(t.before), figures_of(t.after));
  for (int channel = 0; channel < 3; ++channel)
    tuned.json["color_table"][kChannelNames[channel]] = t.panel.color_table.channels[channel];
  return tuned;
}

Tuned tuned_contrast(Simulator& simulator, const Progress& progress) {
  const Panel::Bias given = simulator.panel().bias;
  const GammaTuning t = tune_contrast(simulator, progress);
  const auto figures_of = [](const Panel::Bias& bias, const GammaReading& reading) {
    return Figures{{"v0_v", "V0", bias.v0_v, "V"},
                   {"ratio", "bias ratio", bias.ratio},
                   figure_of(gamma_figures(reading), "contrast")};
  };
  Tuned tuned{t};
  tuned.add_results(figures_of(given, t.before), figures_of(t.panel.bias, t.after));
  return tuned;
}

Tuned tuned_overdrive(Simulator& simulator, const Progress& progress) {
  const OverdriveTuning t = tune_overdrive(simulator, progress);
  Tuned tuned{t};
  tuned.add_results(response_figures(t.before), response_figures(t.after));
  tuned.json["table"] = t.panel.overdrive.table;
  return tuned;
}

Tuned run_tuner(const TuneOptions& options, Simulator& simulator) {
  ProgressLine line("tuning");
  const Progress progress = [&](double share) { line.show(share); };
  switch (options.knob) {
    case Knob::gamma: return tuned_gamma(simulator, options.resistors, progress);
    case Knob::color: return tuned_color(simulator, progress);
    case Knob::contrast: return tuned_contrast(simulator, progress);
    case Knob::overdrive: return tuned_overdrive(simulator, progress);
    case Knob::vcom: break;
  }
  return tuned_vcom(simulator, progress);
}

Status run_tune(const TuneOptions& options) {
  if (options.resistors && options.knob != Knob::gamma)
    throw Error("--resistors: only `tune gamma` takes it, not `tune {}`", kKnobNames[options.knob]);
  if (options.output.empty() && !options.resistors && options.emit.empty())
    throw Error("tune: --output is required, or for a controller --emit; see panelscope tune --help");
  const Panel panel = options.panel.load();
  if (options.resistors) require_chip_ladders(panel);
  if (!options.emit.empty() && !has_controller(panel))
    throw Error("--emit: {} has no controller, so there is no start-up sequence to write", panel.name);
  FileGuard guard = options.panel.guard_for_saving(options.output);
  guard.reads(options.panel.files());
  guard.will_write(options.netlist);
  guard.will_write(options.emit);
  const std::unique_ptr<Backend> backend = options.panel.device.open();
  Simulator simulator(*backend, panel, options.panel.drive);
  Tuned tuned = run_tuner(options, simulator);
  const Tuning& tuning = tuned.tuning;
  if (tuning.reached() && !options.output.empty()) {
    write_file(options.output, options.short_file
                                   ? short_panel_text(tuning.panel, options.panel.base(), options.output)
                                   : panel_text(tuning.panel));
  }
  if (tuning.reached() && !options.netlist.empty())
    write_file(options.netlist, spice_netlist(tuned.divider->divider, tuning.panel));
  if (tuning.reached() && !options.emit.empty()) {
    const std::string heading =
        fmt::format("{} start-up from `panelscope tune {}`, for the {} glass of {}.", panel.source.chip->name,
                    kKnobNames[options.knob], panel.controller.fitted ? "fitted" : "typical",
                    std::filesystem::path(panel.name).filename().string());
    write_file(options.emit, init_text(tuning.panel.controller.init, controller_of(panel).model,
                                       init_form_of(options.emit), heading));
  }
  if (!options.json) {
    print_table(tuned.table);
    if (tuned.divider) print_divider(*tuned.divider, tuning.panel);
    for (const std::string& file : {options.output, options.netlist, options.emit}) {
      if (!file.empty()) fmt::print("{} {}\n", tuning.reached() ? "Wrote" : "Did not write", file);
    }
  }
  return finish_tuning(tuning, options.json ? std::optional(tuned.json) : std::nullopt);
}

}  // namespace

Action define_tune(CLI::App& command) {
  const auto options = std::make_shared<TuneOptions>();
  add_choice(command, "what", options->knob, kKnobNames, "What to tune")->required();
  command
      .add_option("-o,--output", options->output,
                  "Where to write the tuned panel; only --resistors and --emit can do without")
      ->type_name("PANEL.toml");
  command.add_flag("--short", options->short_file, "Write only what differs from the panel's `extends`");
  CLI::Option* const resistors = add_choice(
      command, "--resistors", kResistorSeriesNames.all(),
      [options](std::size_t index) { options->resistors = static_cast<ResistorSeries>(index); },
      "For gamma: also the divider that gives the references, in values of this series");
  command.add_option("--netlist", options->netlist, "Write that divider and the chips' ladders for SPICE")
      ->type_name("FILE.cir")
      ->needs(resistors);
  command
      .add_option("--emit", options->emit,
                  "Write a controller's tuned start-up: a C array for .c or .h, a Python table for .py, else "
                  "plain commands")
      ->type_name("FILE");
  options->panel.add_to(command);
  add_json_flag(command, options->json);
  command.footer(
      "The settings target.curve (power or srgb) and target.gamma say what `tune gamma` and `tune color` aim "
      "at. A tuner that misses its target writes nothing and has status 1.");
  return [options] { return run_tune(*options); };
}

}  // namespace panelscope::cli
