// panelscope fit
#include "engine/analysis/fit/fit.hpp"

#include <fmt/core.h>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/output/figures_output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/loader/panel_text.hpp"

namespace panelscope::cli {
namespace {

struct FitOptions {
  PanelOptions panel;
  std::string readings;
  std::vector<std::string> wants;
  std::string output;
  bool json = false;
};

/// Key, value before and value after.
using Moves = std::vector<std::array<std::string, 3>>;

Moves moved_settings(Panel before, Panel after) {
  const std::vector<Setting> earlier = settings_of(before);
  Moves moves;
  for (const Setting& setting : settings_of(after)) {
    if (std::string was = find_setting(earlier, setting.key)->text(); was != setting.text())
      moves.push_back({setting.key, std::move(was), setting.text()});
  }
  return moves;
}

Json errors_json(const ReadingErrors& errors) {
  return {{"mean_de76", errors.mean}, {"worst_de76", errors.worst}, {"worst_line", errors.worst_line}};
}

Json fit_json(const PanelFit& fit, const std::optional<Readings>& readings, const Moves& moves) {
  Json document{{"figures", Json::object()}, {"readings", nullptr}, {"settings", Json::object()}};
  for (const PanelFit::Outcome& outcome : fit.outcomes) {
    document["figures"][std::string(spec_of(outcome.want).key)] = {
        {"asked", outcome.asked},
        {"achieved", or_null(outcome.achieved)},
        {"why_not", outcome.why_not.empty() ? Json() : Json(outcome.why_not)}};
  }
  if (readings) {
    document["readings"] = errors_json(*fit.errors);
    document["readings"].update(
        {{"count", readings->patches.size()}, {"before", errors_json(*fit.errors_before)}});
  }
  for (const auto& [key, before, after] : moves)
    document["settings"][key] = {{"before", before}, {"after", after}};
  return document;
}

void print_fit(const PanelFit& fit, const std::optional<Readings>& readings, const Moves& moves) {
  std::vector<std::vector<std::string>> rows{{"", "asked", "achieved"}};
  for (const PanelFit::Outcome& outcome : fit.outcomes) {
    const WantSpec& spec = spec_of(outcome.want);
    rows.push_back({std::string(spec.key), fmt::format("{:g}", outcome.asked),
                    outcome.achieved ? fmt::format("{:.4g}", *outcome.achieved) : "not measured",
                    outcome.why_not.empty() ? "" : "missed"});
  }
  if (rows.size() > 1) {
    print_table(rows);
    fmt::print("\n");
  }
  if (readings) {
    const auto row = [&](const char* name, double ReadingErrors::*figure) {
      return std::vector<std::string>{name, fmt::format("{:.2f}", *fit.errors_before.*figure),
                                      fmt::format("{:.2f}", *fit.errors.*figure)};
    };
    rows = {{counted(std::ssize(readings->patches), "reading"), "before", "after"},
            row("mean dE76", &ReadingErrors::mean),
            row("worst dE76", &ReadingErrors::worst)};
    rows.back().push_back(fmt::format("in line {}", fit.errors->worst_line));
    print_table(rows);
    fmt::print("\n");
  }
  rows = {{"setting", "before", "after"}};
  const auto brief = [](const std::string& value) { return value.starts_with('[') ? "a table" : value; };
  for (const auto& [key, before, after] : moves) {
    if (key == kInitKey || brief(before) == brief(after)) {
      rows.push_back({key, "", "tuned"});
    } else if (!key.starts_with("source.references.")) {
      rows.push_back({key, brief(before), brief(after)});
    }
  }
  if (rows.size() <= moves.size()) rows.push_back({"source.references", "", "tuned"});
  print_table(rows);
}

Status run_fit(const FitOptions& options) {
  const FigureValues wants = parse_wants(options.wants);
  if (options.readings.empty() && wants.empty())
    throw Error(
        "fit: give a file of readings, figures such as --want contrast=500, or both; see panelscope fit "
        "--help");
  const Panel panel = options.panel.load();
  FileGuard guard = options.panel.guard_for_saving(options.output);
  guard.reads(options.readings);
  guard.refuse_input(options.output);
  const std::optional<Readings> readings =
      options.readings.empty() ? std::nullopt : std::optional(read_readings(options.readings));

  const std::unique_ptr<Backend> backend = options.panel.device.open();
  Simulator simulator(*backend, panel, options.panel.drive);
  const PanelFit fit = [&] {
    ProgressLine line("fitting");
    return fit_panel(simulator, readings ? &*readings : nullptr, wants,
                     [&](double share) { line.show(share); });
  }();
  write_file(options.output, short_panel_text(fit.panel, options.panel.base(), options.output));
  const Moves moves = moved_settings(panel, fit.panel);
  if (!options.json) {
    print_fit(fit, readings, moves);
    fmt::print("Wrote {}{}\n", options.output, fit.reached() ? "" : ", the nearest panel");
  }
  return finish_tuning(fit, options.json ? std::optional(fit_json(fit, readings, moves)) : std::nullopt);
}

}  // namespace

Action define_fit(CLI::App& command) {
  const auto options = std::make_shared<FitOptions>();
  command.add_option("READINGS", options->readings,
                     "A colorimeter's readings: CSV with r, g, b, X, Y, Z, or ArgyllCMS's .ti3");
  add_repeated(command, "--want", options->wants,
               "A datasheet's figure: contrast, response_ms (rise plus fall), gamma, gamut_percent (of "
               "sRGB), ntsc_percent, or white_x to blue_y")
      ->type_name("KEY=VALUE");
  command.add_option("-o,--output", options->output, "Where to write the fitted panel")
      ->type_name("PANEL.toml")
      ->required();
  options->panel.add_to(command);
  add_json_flag(command, options->json);
  command.footer(
      "The fit keeps the size, the chips and the kind of cell of -p. If it misses a figure, it writes the "
      "nearest panel and has status 1.");
  return [options] { return run_fit(*options); };
}

}  // namespace panelscope::cli
