#include "engine/ui/model/panel_editor.hpp"

#include <filesystem>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/loader/panel_text.hpp"
#include "engine/modules/limits.hpp"

namespace panelscope::ui {
namespace {

bool same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code ignored;
  return equivalent(a, b, ignored);
}

/// Nothing if the file is broken or gone.
std::optional<PanelBase> base_if_sound(const std::string& name_or_file) {
  try {
    return base_of(name_or_file);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

std::string text_to_save(Panel panel, const PanelOrigin& origin, const std::string& path) {
  if (same_file(path, origin.file)) {
    if (std::optional<std::string> text = updated_panel_text(panel, path)) return std::move(*text);
  }
  const std::optional<PanelBase> base = base_if_sound(origin.file.empty() ? panel.name : origin.file);
  if (!base) return panel_text(panel);
  if (!base->file.empty() &&
      std::ranges::any_of(panel_files(base->file), [&](const auto& file) { return same_file(file, path); }))
    throw Error("{}: this panel extends that file, and others may too; choose another name", path);
  if (origin.file.empty() && panel.description == origin.panel.description) panel.description.clear();
  std::string text = short_panel_text(panel, {base->name, base->file}, path);
  // Some settings, such as a start-up sequence that another chip needs, only a complete file can give.
  try {
    if (panel_text(load_panel_text(text, path)) == panel_text(panel)) return text;
  } catch (const Error&) {
    return panel_text(panel);
  }
  return panel_text(panel);
}

PanelEditor::PanelEditor(Playback& playback, Requests& requests, PanelOrigin origin, FileWatch::Time read_at)
    : playback_(playback), requests_(requests), origin_(std::move(origin)) {
  watch_.watch(origin_.files(), read_at);
  study_panel();
}

void PanelEditor::study_panel() {
  warnings_ = check_panel(panel());
  gamma_ = QuickModel(model()).gamma_curve();
}

void PanelEditor::set_panel(const Panel& panel, const GlassModel* solved) {
  playback_.set_panel(panel, solved);
  if (solved == nullptr) solver_.forget();
  study_panel();
}

void PanelEditor::add_step(Panel before) {
  constexpr std::size_t kMostSteps = 1000;
  if (before == latest()) return;
  if (undone_by_.size() == kMostSteps) undone_by_.erase(undone_by_.begin());
  undone_by_.push_back(std::move(before));
  redone_by_.clear();
}

void PanelEditor::apply(const Panel& panel) {
  Panel before = latest();
  set_panel(panel);
  add_step(std::move(before));
  end_gesture();
}

void PanelEditor::open(PanelOrigin origin) {
  set_panel(origin.panel);
  origin_ = std::move(origin);
  watch_.watch(origin_.files());
  undone_by_.clear();
  redone_by_.clear();
}

std::vector<Entry> PanelEditor::changes() const { return differences(origin_.panel, latest()); }

std::size_t PanelEditor::rebase(PanelOrigin origin) {
  const std::vector<Entry> mine = changes();
  apply(changed(origin.panel, mine));
  origin_ = std::move(origin);
  watch_.watch(origin_.files());
  return changes().size();
}

void PanelEditor::poll() {
  if (const auto solved = solver_.poll(playback_.simulator().model())) set_panel(solved->panel, solved.get());
}

void PanelEditor::change(const std::string& key, const std::string& value) {
  requests_.add([this, entry = Entry{key, value, panel().name}] {
    Panel before = latest();
    const Panel next = changed(before, std::span(&entry, 1));
    if (next == before) return;
    CellSolver::needed(panel(), next) ? solver_.ask(next) : set_panel(next);
    if (std::exchange(gesture_, entry.key) != entry.key) add_step(std::move(before));
  });
}

void PanelEditor::revert() {
  requests_.add([this] { apply(origin_.panel); });
}

void PanelEditor::travel(std::vector<Panel>& from, std::vector<Panel>& to, std::string_view verb) {
  if (from.empty()) return say(fmt::format("Nothing to {}", verb));
  Panel next = from.back();
  from.pop_back();
  Panel left = latest();
  next.name = left.name;
  set_panel(next);
  const std::vector<Entry> moved = differences(left, next);
  to.push_back(std::move(left));
  end_gesture();
  say(moved.size() == 1
          ? fmt::format("{} is {:.40} again", moved[0].key, moved[0].value.empty() ? "unset" : moved[0].value)
          : fmt::format("{} changed back", counted(std::ssize(moved), "setting")));
}

void PanelEditor::undo() {
  requests_.add([this] { travel(undone_by_, redone_by_, "undo"); });
}

void PanelEditor::redo() {
  requests_.add([this] { travel(redone_by_, undone_by_, "redo"); });
}

bool PanelEditor::is_own_file(const std::string& path) const { return same_file(path, origin_.file); }

std::string PanelEditor::usual_file() const {
  return origin_.file.empty() ? fmt::format("my-{}.toml", panel().name) : origin_.file;
}

std::string_view PanelEditor::what_saving_replaces(const std::string& path) const {
  if (std::error_code ignored; !exists(std::filesystem::symlink_status(path, ignored))) return {};
  if (!is_own_file(path)) return "exists";
  return watch_.differs(0) || !base_if_sound(path) ? "has been changed by another program" : "";
}

void PanelEditor::save(const std::string& path) {
  write_file(path, text_to_save(latest(), origin_, path));
  PanelOrigin saved = origin_;
  if (!is_own_file(path)) saved.file = path;
  saved.panel = load_panel(saved.file);
  saved.settings.clear();
  saved.named = true;
  // The start-up sequence in the file is now the user's own, and no longer the driver's.
  const auto in_sequence = [](const Entry& entry) { return entry.key.starts_with("registers."); };
  if (std::ranges::any_of(changes(), in_sequence)) saved.init.clear();
  for (std::vector<Panel>* steps : {&undone_by_, &redone_by_}) {
    for (Panel& step : *steps) {
      if (step.description == latest().description) step.description = saved.panel.description;
    }
  }
  set_panel(saved.panel);
  origin_ = std::move(saved);
  watch_.watch(origin_.files());
  std::error_code ignored;
  say("Saved " + std::filesystem::absolute(path, ignored).lexically_normal().string());
}

}  // namespace panelscope::ui
