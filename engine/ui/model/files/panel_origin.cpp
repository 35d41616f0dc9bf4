#include "engine/ui/model/files/panel_origin.hpp"

#include <fmt/core.h>

#include "engine/base/error.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/loader/start_up.hpp"
#include "engine/replay/bus/bus_commands.hpp"

namespace panelscope::ui {

PanelOrigin PanelOrigin::open(const std::string& name_or_file) {
  const bool is_file = !panel_files(name_or_file).empty();
  return {.panel = load_panel(name_or_file), .file = is_file ? name_or_file : "", .named = is_file};
}

std::vector<std::string> PanelOrigin::read_again() {
  Panel fresh = file.empty() ? panel : load_panel(file, settings);
  std::vector<std::string> notes;
  if (!init.empty()) {
    InitOptions options = init_options;
    options.model = model_for_init(fresh, init);
    const InitFile read = read_start_up(init, options);
    std::vector<Entry> entries = settings;
    entries.insert(entries.begin(), init_entry(read));
    fresh = changed(fresh, entries);
    notes = notes_on(read, options.model);
  }
  panel = std::move(fresh);
  return notes;
}

std::vector<std::filesystem::path> PanelOrigin::files() const {
  std::vector<std::filesystem::path> all;
  try {
    if (!file.empty()) all = panel_files(file);
  } catch (const Error&) {
    all = {file};  // What it extends shows once it is mended.
  }
  if (!init.empty()) all.emplace_back(init);
  return all;
}

bool PanelOrigin::is_own() const {
  return !file.empty() || !settings.empty() || !init.empty() || !is_builtin_panel(panel.name);
}

std::string PanelOrigin::label() const {
  const auto short_name = [](const std::string& path) {
    return std::filesystem::path(path).filename().string();
  };
  if (!init.empty()) return fmt::format("{}, {}", short_name(panel.name), short_name(init));
  return short_name(panel.name) + (file.empty() && !settings.empty() ? ", as started" : "");
}

}  // namespace panelscope::ui
