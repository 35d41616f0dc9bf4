#include "engine/cli/command_list.hpp"

#include <fmt/format.h>

#include "engine/base/error.hpp"
#include "engine/emulator/input.hpp"
#include "engine/panel/sequence_text.hpp"
#include "engine/replay/bus/bus_commands.hpp"

namespace panelscope::cli {
namespace {

using NameFilter = std::function<bool(const std::string&)>;

std::string hex_text(std::span<const std::uint8_t> bytes) {
  return fmt::format("{:02X}", fmt::join(bytes, " "));
}

/// `item` has the command's place, and `place` says it for people.
void add_command(Listing& listing, Json item, std::string place, const CommandText& text,
                 std::optional<std::uint8_t> code, const chips::Bytes& parameters) {
  item.update(
      {{"code", or_null(code)}, {"name", text.name}, {"parameters", parameters}, {"fields", text.fields}});
  listing.items.push_back(std::move(item));
  // The fields of a gamma register would not fit beside its bytes.
  const bool long_fields = code == chips::dcs::PGAMMA || code == chips::dcs::NGAMMA;
  const std::string said = text.fields.empty() || long_fields ? text.meaning : text.fields;
  listing.table.push_back({std::move(place), text.code, text.name,
                           text.parameters.empty() ? said : text.parameters + "   " + said});
}

Listing commands_of_trace(const std::string& path, PanelOptions& options, const NameFilter& wanted) {
  constexpr std::size_t kMostListed = 200'000;
  const Panel panel = options.load_for_trace(path);
  Listing listing{.table = {{"time (ms)", "code", "name", "parameters and fields"}}};
  std::int64_t left_out = 0;
  const auto add = [&](const BusCommand& command) {
    const CommandText text = command_text(controller_of(panel).model, command);
    if (!wanted(text.name)) return;
    if (listing.items.size() == kMostListed) return void(++left_out);
    add_command(
        listing, {{"time_s", to_seconds(command.time)}, {"words", command.words}, {"pixels", command.pixels}},
        fmt::format("{:.3f}", 1000 * to_seconds(command.time)), text, command.code, command.parameters);
  };
  for (const std::string& note : read_commands(path, panel, options.trace, add)) print_note(note);
  if (left_out > 0) print_note(fmt::format("{} more are not listed; --filter NAME picks some", left_out));
  return listing;
}

}  // namespace

Listing list_commands(const std::optional<std::string>& file, PanelOptions options,
                      const NameFilter& wanted) {
  if (file && names_trace(*file)) return commands_of_trace(*file, options, wanted);
  if (file) options.init.file = *file;
  InitFile init;
  if (options.init.given()) {
    init = options.read_init();
  } else if (const Panel panel = options.load(); has_controller(panel)) {
    init.sequence = panel.controller.init;
  } else {
    throw Error(
        "list commands: it needs a trace, a driver's source, or -p with a module that has a controller");
  }
  if (!options.named && !init.model)
    print_note("its commands do not tell the chip, so they have the ST7789V's names; -p chooses");
  const chips::ControllerModel model = options.named ? controller_of(options.load()).model
                                                     : init.model.value_or(chips::ControllerModel::st7789v);
  Listing listing{.table = {{"line", "code", "name", "parameters and fields"}}};
  for (std::size_t index = 0; index < init.sequence.size(); ++index) {
    const chips::Step& step = init.sequence[index];
    const int line = index < init.lines.size() ? init.lines[index] : 0;
    const CommandText text = command_text(model, step);
    if (!wanted(text.name)) continue;
    add_command(
        listing,
        {{"line", line > 0 ? Json(line) : Json()}, {"wait_ms", step.command ? Json() : Json(step.wait_ms)}},
        line > 0 ? std::to_string(line) : "", text, step.command, step.parameters);
  }
  return listing;
}

Json sequence_json(const chips::Sequence& sequence) {
  Json steps = Json::array();
  for (const chips::Step& step : sequence) steps.push_back(step_text(step));
  return steps;
}

Json registers_json(const chips::Registers& registers) {
  Json all = Json::object();
  for (const chips::CommandSpec& spec : chips::commands_of(registers.model())) {
    if (spec.kind == chips::CommandKind::modelled && spec.parameters() > 0)
      all[fmt::format("{:02X}", spec.code)] = hex_text(registers.parameters(spec.code));
  }
  return all;
}

std::vector<std::vector<std::string>> changed_registers(const chips::Registers& before,
                                                        const chips::Registers& after) {
  std::vector<std::vector<std::string>> rows;
  for (const chips::CommandSpec& spec : chips::commands_of(before.model())) {
    std::vector<std::string> row{fmt::format("{:02X} {}", spec.code, spec.name),
                                 hex_text(before.parameters(spec.code)),
                                 hex_text(after.parameters(spec.code))};
    if (row[1] != row[2]) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace panelscope::cli
