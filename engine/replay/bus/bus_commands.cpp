#include "engine/replay/bus/bus_commands.hpp"

#include <fmt/format.h>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/replay/bus/bus_sink.hpp"
#include "engine/replay/opened_trace.hpp"
#include "engine/replay/pin_stream.hpp"

namespace panelscope {

CommandText command_text(chips::ControllerModel model, const BusCommand& command) {
  if (!command.code) return {"", "RES", "hardware reset", "", ""};
  const chips::CommandSpec* spec = chips::find_command(model, *command.code);
  CommandText text{fmt::format("{:02X}", *command.code),
                   std::string(spec != nullptr ? spec->name : "unknown"),
                   std::string(spec != nullptr ? spec->meaning : "the chip ignores it"),
                   fmt::format("{:02X}", fmt::join(command.parameters, " ")),
                   chips::decoded_fields(model, *command.code, command.parameters)};
  if (spec != nullptr && spec->kind == chips::CommandKind::pixels) {
    text.fields = counted(command.pixels, "pixel");
  } else if (command.words > std::ssize(command.parameters)) {
    text.parameters += fmt::format(" and {} more", command.words - std::ssize(command.parameters));
  }
  return text;
}

CommandText command_text(chips::ControllerModel model, const chips::Step& step) {
  if (!step.command) return {"", "delay", "the host waits", "", fmt::format("{:g} ms", step.wait_ms)};
  CommandText text = command_text(model, BusCommand{{}, step.command, step.parameters});
  if (chips::brings_pixels(step.command)) text.fields.clear();
  return text;
}

std::vector<std::string> read_commands(const std::string& path, const Panel& panel,
                                       const TraceOptions& options,
                                       const BusModule::CommandHandler& on_command,
                                       const std::stop_token& stop) {
  PinStream stream(path, panel, options);
  if (!stream.survey().bus) throw Error("{}: is no trace of a controller's bus, so it has no commands", path);
  BusSink sink(panel, *stream.survey().bus);
  sink.module().hand_commands_to(on_command);
  if (!stream.push_all(sink, stop)) return {};
  sink.module().finish(stream.end_time());
  std::vector<std::string> notes = stream.notes();
  std::ranges::copy(sink.module().notes(), std::back_inserter(notes));
  return notes;
}

InitFile read_start_up(const std::string& path, const InitOptions& options, TraceOptions trace) {
  if (!can_reread(path) || !trace::is_trace(path)) return read_init(path, options);
  const std::optional<chips::ControllerModel> model = options.model;
  const chips::Part& part = chips::controller_part(model.value_or(chips::ControllerModel::st7789v)).sources;
  const Panel panel = model ? load_panel(example_for(part)) : choose_panel(path, {}, trace);
  InitFile init;
  init.file = path;
  init.origin = "the trace's start-up";
  std::optional<Picoseconds> last;
  bool shows = false;
  std::stop_source done;
  const auto add = [&](const BusCommand& command) {
    const bool draws = chips::brings_pixels(command.code);
    if ((draws && shows) || init.sequence.size() + 2 > kMaxInitSteps) done.request_stop();
    if (draws || done.stop_requested()) return;
    if (!command.code) {
      init.sequence.clear();
      return last.reset();
    }
    if (const double ms = std::floor(1000 * to_seconds(command.time - last.value_or(command.time))); ms > 0)
      init.sequence.push_back({std::nullopt, {}, std::min(ms, 1000.0)});
    last = command.time;
    shows = shows || command.code == chips::dcs::DISPON;
    init.sequence.push_back({command.code, command.parameters});
  };
  read_commands(path, panel, trace, add, done.get_token());
  if (!init::sends(init.sequence, chips::dcs::SLPOUT))
    throw Error("{}: the trace has no SLPOUT, so it does not hold the chip's start-up", path);
  init.model = controller_of(panel).model;
  return init;
}

}  // namespace panelscope
