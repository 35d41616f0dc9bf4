// panelscope measure
#include "engine/analysis/meters/cell_meter.hpp"
#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/output/figures_output.hpp"
#include "engine/cli/panel_options.hpp"

namespace panelscope::cli {
namespace {

struct MeasureOptions {
  PanelOptions panel;
  Meter meter = Meter::cell;
  std::string input;
  std::optional<cell::VoltageStep> step;
  std::string csv;
  std::string plot;
  bool json = false;
};

cell::VoltageStep parse_step(const std::string& text) {
  const auto volts_in = [&](std::string_view part) {
    part = trimmed(part);
    if (part.ends_with('V') || part.ends_with('v')) part = trimmed(part.substr(0, part.size() - 1));
    const std::optional<double> volts = parse_number(part);
    if (!volts || !Range{0, kMaxCellVolts}.contains(*volts))
      throw Error("--step {}: it takes FROM:TO, each from 0 to {} V, as in 0:5", text, kMaxCellVolts);
    return *volts;
  };
  const std::size_t colon = text.find(':');
  return {volts_in(text.substr(0, colon)),
          volts_in(colon == std::string::npos ? "" : text.substr(colon + 1))};
}

Json measurement_json(const Measurement& measurement) {
  Json document = figures_json(measurement.figures);
  Json reasons = Json::object();
  for (const Measurement::Figure& figure : measurement.figures) {
    if (!figure.value) reasons[figure.key] = figure.why_not;
  }
  document["not_measured"] = reasons;
  document["notes"] = measurement.notes;
  const Measurement::Table& table = measurement.table;
  Json& rows = document[table.key] = Json::array();
  for (const auto& row : table.rows) {
    Json& object = rows.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i)
      std::visit([&](const auto& value) { object[table.columns[i]] = value; }, row[i]);
  }
  return document;
}

void print_measurement(const Measurement& measurement, bool with_table) {
  fmt::print("{}\n", measurement.title);
  std::vector<std::vector<std::string>> rows;
  rows.reserve(measurement.figures.size());
  for (const Measurement::Figure& figure : measurement.figures) rows.push_back({figure.label, figure.text()});
  print_table(rows);
  if (!with_table) return;
  if (!rows.empty()) fmt::print("\n");
  rows = {measurement.table.columns};
  for (const auto& row : measurement.table.rows)
    std::ranges::transform(row, std::back_inserter(rows.emplace_back()), value_text);
  print_table(rows);
}

Measurement take_measurement(const MeasureOptions& options, const Panel& panel) {
  if (options.meter == Meter::cell) return measure_cell(panel, options.step);
  const std::unique_ptr<Input> input = options.input.empty() || options.meter != Meter::flicker
                                           ? nullptr
                                           : open_input(options.input, panel, {options.panel.trace, true});
  const std::unique_ptr<Backend> backend = options.panel.device.open();
  Simulator simulator(*backend, panel, options.panel.drive);
  ProgressLine line("measuring");
  return measure(options.meter, simulator, input.get(), [&](double share) { line.show(share); });
}

Status run_measure(MeasureOptions options) {
  if (!options.plot.empty() && !lower_case(options.plot).ends_with(".svg"))
    throw Error("--plot {}: the name must end in .svg", options.plot);
  if (options.step && options.meter != Meter::cell)
    throw Error("--step: only `measure cell` takes it, not `measure {}`", kMeterNames[options.meter]);
  const Panel panel = options.panel.load_for(options.input);
  FileGuard guard = options.panel.guard_for(options.input);
  guard.will_write(options.csv);
  guard.will_write(options.plot);
  Measurement measurement = take_measurement(options, panel);
  if (!options.input.empty() && options.meter != Meter::flicker && !is_gallery_input(options.input)) {
    measurement.notes.push_back(fmt::format("{} is not shown: `measure {}` has its own patterns",
                                            options.input, kMeterNames[options.meter]));
  }
  if (has_controller(panel) && options.meter != Meter::cell) {
    std::ranges::copy(kind_of(panel).notes(panel), std::back_inserter(measurement.notes));
    if (options.meter != Meter::flicker && !options.input.empty() && names_trace(options.input))
      measurement.notes.push_back("its registers are not used either; --init " + shell_quoted(options.input) +
                                  " takes them");
    if (options.panel.init.given() && !panel.controller.fitted)
      measurement.notes.push_back(
          fmt::format("the glass of {} is typical, not that of your module", panel.name));
  }
  measurement.title = fmt::format("{}: {}", panel.name, measurement.title);
  if (!options.csv.empty()) write_file(options.csv, measurement_csv(measurement));
  if (!options.plot.empty()) write_file(options.plot, measurement_svg(measurement));
  if (options.json) {
    print_json(measurement_json(measurement));
  } else {
    print_measurement(measurement, options.meter != Meter::flicker && !options.step);
    flush_output();
  }
  for (const std::string& remark : measurement.remarks()) print_note(remark);
  return Status::success;
}

}  // namespace

Action define_measure(CLI::App& command) {
  const auto options = std::make_shared<MeasureOptions>();
  add_choice(command, "what", options->meter, kMeterNames, "What to measure")->required();
  command.add_option("INPUT", options->input, "For flicker, what to show; for any meter, gallery:NAME");
  command
      .add_option_function<std::string>(
          "--step", [options](const std::string& text) { options->step = parse_step(text); },
          "For cell: time this step of volts")
      ->type_name("FROM:TO");
  command.add_option("--csv", options->csv, "Write the table")->type_name("FILE");
  command.add_option("--plot", options->plot, "Write the charts")->type_name("FILE.svg");
  options->panel.add_to(command);
  add_json_flag(command, options->json);
  return [options] { return run_measure(*options); };
}

}  // namespace panelscope::cli
