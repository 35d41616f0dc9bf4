#include "engine/ui/model/panel_editor.hpp"

#include <filesystem>

#include "engine/base/files.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/loader/panel_text.hpp"
#include "engine/modules/limits.hpp"

namespace panelscope::ui {

PanelEditor::PanelEditor(Playback& playback, Requests& requests)
    : playback_(playback), requests_(requests), opened_(playback.panel()) {
  study_panel();
}

void PanelEditor::study_panel() {
  warnings_ = check_panel(panel());
  gamma_ = QuickModel(model()).gamma_curve();
}

void PanelEditor::set_panel(const Panel& panel, const GlassModel* solved) {
  if (solved == nullptr) solver_.forget();
  playback_.set_panel(panel, solved);
  study_panel();
}

void PanelEditor::open(const Panel& panel) {
  set_panel(panel);
  opened_ = panel;
}

void PanelEditor::poll() {
  if (const auto solved = solver_.poll(playback_.simulator().model())) set_panel(solved->panel, solved.get());
}

void PanelEditor::change(const std::string& key, const std::string& value) {
  requests_.add([this, entry = Entry{key, value, panel().name}] {
    const Panel next = changed(solver_.wanted().value_or(panel()), std::span(&entry, 1));
    if (CellSolver::needed(panel(), next)) return solver_.ask(next);
    set_panel(next);
  });
}

void PanelEditor::revert() {
  requests_.add([this] { set_panel(opened_); });
}

void PanelEditor::save(std::string path, bool replace) {
  if (!lower_case(path).ends_with(".toml")) path += ".toml";
  requests_.add([this, path, replace] {
    file_in_the_way_.clear();
    std::error_code ignored;
    if (!replace && exists(std::filesystem::symlink_status(path, ignored))) {
      file_in_the_way_ = path;
      return;
    }
    write_file(path, panel_text(panel()));
    requests_.say({"Saved " + std::filesystem::absolute(path, ignored).string()});
  });
}

}  // namespace panelscope::ui
