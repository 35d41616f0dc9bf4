#include "engine/loader/start_up.hpp"

#include <filesystem>

#include "chips/controllers/sequence_edits.hpp"
#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/modules/bus_module.hpp"
#include "engine/panel/sequence_text.hpp"

namespace panelscope {

chips::ControllerModel model_for_init(const Panel& panel, const std::string& init_file) {
  if (has_controller(panel)) return controller_of(panel).model;
  throw Error("{}: {} has no controller that could take a start-up sequence; use a panel like st7789-240x320",
              init_file, panel.name);
}

std::string module_for(const InitFile& init) {
  if (!init.model)
    throw OpenChoice(init.file + ": its commands do not tell which chip it is for. Choose the module, as in",
                     "-p st7789-240x320");
  if (*init.model == chips::ControllerModel::st7789v &&
      !chips::registers_after(*init.model, init.sequence).inverts_codes())
    return std::string(kSt7789vWithTn);
  return example_for(chips::controller_part(*init.model).sources);
}

bool names_source_code(const std::string& path) {
  return init_form_of(path) != InitForm::plain ||
         among(lower_case(std::filesystem::path(path).extension().string()), ".rs .dts .dtsi .overlay");
}

Entry init_entry(const InitFile& init) {
  return {std::string(kInitKey), sequence_text(init.sequence), init.file};
}

std::vector<std::string> notes_on(const InitFile& init, std::optional<chips::ControllerModel> model) {
  const int commands = init::count_commands(init.sequence);
  std::vector<std::string> notes{
      fmt::format("{}: read {} from {}", init.file, counted(commands, "command"), init.origin)};
  for (const std::string& note : init.notes) notes.push_back(fmt::format("{}: {}", init.file, note));
  for (const SkippedLine& skipped : init.skipped)
    notes.push_back(
        fmt::format("{}:{}: skipped `{}`: {}", init.file, skipped.line, skipped.text, skipped.why));
  if (init.model && model && init.model != model) {
    notes.push_back(fmt::format("{}: its commands are those of an {}, and mean something else to an {}",
                                init.file, chips::model_name(*init.model), chips::model_name(*model)));
  }
  return notes;
}

}  // namespace panelscope
