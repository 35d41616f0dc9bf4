// panelscope bench
#include "engine/analysis/bench.hpp"

#include <fmt/core.h>

#include "engine/cli/output/output.hpp"
#include "engine/cli/panel_options.hpp"

namespace panelscope::cli {
namespace {

struct BenchOptions {
  PanelOptions panel;
  int frames = 60;
  bool json = false;
};

Json speed_json(const std::string& panel, const Speed& speed) {
  return {{"panel", panel},
          {"frame_ms", speed.frame_ms},
          {"chips_ms", speed.chips_ms},
          {"shader_ms", speed.shader_ms},
          {"copy_floor_ms", speed.copy_floor_ms},
          {"pin_path_realtime", speed.pin_path_realtime}};
}

Status run_bench(const BenchOptions& options, bool every_panel) {
  std::vector<Panel> panels;
  for (const std::string& name : every_panel ? builtin_panel_names() : std::vector{options.panel.name})
    panels.push_back(options.panel.load(name));
  const std::unique_ptr<Backend> backend = options.panel.device.open();
  Json results = Json::array();
  std::vector<std::vector<std::string>> table{{"panel", "frame ms", "chips ms", "shader ms", "copy floor ms",
                                               "shader / floor", "pin path, x real time"}};
  {
    ProgressLine progress("measuring");
    for (const Panel& panel : panels) {
      const Speed s = measure_speed(*backend, panel, options.panel.drive, options.frames);
      results.push_back(speed_json(panel.name, s));
      table.push_back({panel.name});
      for (const double figure : {s.frame_ms, s.chips_ms, s.shader_ms, s.copy_floor_ms,
                                  s.shader_ms / s.copy_floor_ms, s.pin_path_realtime}) {
        table.back().push_back(fmt::format("{:6.2f}", figure));
      }
      progress.show(static_cast<double>(results.size()) / panels.size());
    }
  }
  if (options.json) {
    Json document = results.front();
    document["device"] = backend->name();
    document["panels"] = results;
    print_json(document);
  } else {
    fmt::print("{}; medians of {} frames\n", backend->name(), options.frames);
    print_table(table);
  }
  return Status::success;
}

}  // namespace

Action define_bench(CLI::App& command) {
  const auto options = std::make_shared<BenchOptions>();
  command.add_option("--frames", options->frames, "Frames to time on each panel (default 60)")
      ->type_name("N")
      ->transform(whole_number(1, 1'000'000));
  options->panel.add_to(command);
  add_json_flag(command, options->json);
  command.footer("Without -p or --set it measures every built-in panel.");
  return [options, &command] {
    return run_bench(*options, command.count("--panel") + command.count("--set") == 0);
  };
}

}  // namespace panelscope::cli
