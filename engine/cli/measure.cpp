// panelscope measure
#include <fmt/core.h>

#include "engine/cli/output.hpp"
#include "engine/cli/panel_options.hpp"

namespace panelscope::cli {
namespace {

struct MeasureOptions {
  PanelOptions panel;
  bool json = false;
};

Status run_measure(const MeasureOptions& options) {
  const Panel panel = options.panel.load();
  const Cell cell(panel.cell, panel.temperature_c);
  Json curve = Json::array();
  std::vector<std::vector<std::string>> table{{"volts", "mid tilt, deg", "transmittance at 550 nm"}};
  for (int step = 0; step <= 120; ++step) {
    const Volts volts = step / 20.0;
    const double state = cell.static_state(volts);
    const double tilt = cell.mid_tilt_deg(state);
    const double transmittance = cell.transmittance(state, 550);
    curve.push_back({{"volts", volts}, {"mid_tilt_deg", tilt}, {"transmittance_550", transmittance}});
    table.push_back(
        {fmt::format("{:.2f}", volts), fmt::format("{:5.2f}", tilt), fmt::format("{:.4f}", transmittance)});
  }
  if (options.json) {
    print_json({{"curve", curve}});
  } else {
    print_table(table);
  }
  return Status::success;
}

}  // namespace

Action define_measure(CLI::App& command) {
  const auto options = std::make_shared<MeasureOptions>();
  add_choice(
      command, "what", {"cell"}, [](std::size_t) {}, "What to measure")
      ->required();
  options->panel.add_to(command);
  add_json_flag(command, options->json);
  return [options] { return run_measure(*options); };
}

}  // namespace panelscope::cli
