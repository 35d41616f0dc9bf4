#include "engine/cli/init_option.hpp"

#include "engine/base/error.hpp"
#include "engine/cli/output/output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/replay/bus/bus_commands.hpp"

namespace panelscope::cli {

void InitOption::add_to(CLI::App& command) {
  command
      .add_option("--init", file,
                  "A controller's start-up sequence, from a driver's source, a list of commands or a trace")
      ->type_name("FILE");
  command
      .add_option("--init-name", options_.name,
                  "The functions or tables to read, where that file has several")
      ->type_name("NAME[,NAME]");
  add_repeated(command, "--define", options_.defines, "A name that the file uses and does not define")
      ->type_name("NAME[=VALUE]");
}

const InitFile& InitOption::read(std::optional<chips::ControllerModel> model) const {
  if (!read_) read_ = read_other(file, model, options_.name);
  return *read_;
}

InitFile InitOption::read_other(const std::string& path, std::optional<chips::ControllerModel> model,
                                const std::string& name) const {
  InitFile init = read_start_up(path, {model, name, options_.defines});
  for (const std::string& note : notes_on(init, model)) print_note(note);
  return init;
}

}  // namespace panelscope::cli
