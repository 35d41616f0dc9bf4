// panelscope show
#include <fmt/core.h>

#include "engine/cli/output/output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/loader/panel_text.hpp"
#include "engine/replay/opened_trace.hpp"

namespace panelscope::cli {
namespace {

Panel panel_of_trace(const std::string& path, PanelOptions options) {
  options.trace.timing_is_enough = true;
  const OpenedTrace opened(path, options.request(), options.trace);
  for (const std::string& note : opened.survey().notes) print_note(note);
  Panel panel = opened.survey().panel;
  for (const std::string& text : opened.survey().binding.found) {
    const Assignment found = split_assignment("--map", text, "PIN=SIGNAL");
    panel.map[found.name] = found.value;
  }
  return panel;
}

}  // namespace

Action define_show(CLI::App& command) {
  const auto panel = std::make_shared<PanelOptions>();
  const auto trace = std::make_shared<std::optional<std::string>>();
  command.add_option("TRACE", *trace,
                     "A waveform: print the panel that it gets, with the pins that were found");
  panel->add_to(command);
  return [panel, trace] {
    fmt::print("{}", panel_text(*trace ? panel_of_trace(**trace, *panel) : panel->load()));
    return Status::success;
  };
}

}  // namespace panelscope::cli
