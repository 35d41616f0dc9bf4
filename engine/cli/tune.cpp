// panelscope tune
#include <fmt/core.h>

#include "engine/analysis/tuning.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/output.hpp"
#include "engine/cli/panel_options.hpp"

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

struct Tuned {
  Panel panel;
  Json json;
  std::vector<std::vector<std::string>> table;
};

Tuned tuned_vcom(Simulator& simulator, const Progress& progress) {
  const Volts before_v = simulator.panel().vcom_v();
  const VcomTuning t = tune_vcom(simulator, progress);
  return {t.panel,
          {{"vcom_v", t.panel.vcom_v()},
           {"flicker_before_percent", t.flicker_before_percent},
           {"flicker_after_percent", t.flicker_after_percent}},
          {{"", "before", "after"},
           {"Vcom, V", fmt::format("{:.4f}", before_v), fmt::format("{:.4f}", t.panel.vcom_v())},
           {"flicker, %", fmt::format("{:.3f}", t.flicker_before_percent),
            fmt::format("{:.3f}", t.flicker_after_percent)}}};
}

Tuned tuned_gamma(Simulator& simulator, const Progress& progress) {
  const chips::References before = simulator.panel().source.references;
  const GammaTuning t = tune_gamma(simulator, progress);
  Tuned tuned{t.panel, {{"references", Json::object()}}, {{"", "before", "after"}}};
  for (const std::string& pin : t.panel.ladder()->pins()) {
    const Volts volts = t.panel.source.references.at(pin);
    tuned.json["references"][pin] = volts;
    tuned.table.push_back({pin + ", V", before.contains(pin) ? fmt::format("{:.3f}", before.at(pin)) : "open",
                           fmt::format("{:.3f}", volts)});
  }
  const auto add = [&](const char* field, const char* label, double GammaReading::*figure) {
    tuned.json[field] = t.after.*figure;
    tuned.table.push_back(
        {label, fmt::format("{:.3f}", t.before.*figure), fmt::format("{:.3f}", t.after.*figure)});
  };
  add("gamma", "gamma", &GammaReading::gamma);
  add("contrast", "contrast", &GammaReading::contrast);
  add("mean_lightness_error", "mean error, L*", &GammaReading::mean_lightness_error);
  return tuned;
}

Status run_tune(const TuneOptions& options) {
  const Panel panel = options.panel.load();
  // The panel's own file may be tuned in place, but not one that it extends: others may extend that too.
  const std::vector<std::filesystem::path> files = options.panel.files();
  FileGuard guard;
  guard.reads(std::span(files).subspan(files.empty() ? 0 : 1));
  guard.will_write(options.output);
  const gpu::Device device({options.panel.device});
  Simulator simulator(device, panel, options.panel.drive);
  const Tuned tuned = [&] {
    ProgressLine line("tuning");
    return (options.knob == Knob::vcom ? tuned_vcom : tuned_gamma)(simulator,
                                                                   [&](double share) { line.show(share); });
  }();
  write_file(options.output, panel_text(tuned.panel));
  if (options.json) {
    print_json(tuned.json);
  } else {
    print_table(tuned.table);
    fmt::print("Wrote {}\n", options.output);
  }
  return Status::success;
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
  command.footer("The settings target.curve (power or srgb) and target.gamma say what `tune gamma` aims at.");
  return [options] { return run_tune(*options); };
}

}  // namespace panelscope::cli
