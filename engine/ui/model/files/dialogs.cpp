#include "engine/ui/model/files/dialogs.hpp"

#include <fmt/format.h>

#include <utility>

#include "engine/base/error.hpp"
#include "engine/loader/panel_file.hpp"

namespace panelscope::ui {

void Dialogs::unless_unsaved(const std::string& doing, const std::function<void()>& action) {
  if (!editor_.unsaved()) return action();
  constexpr std::size_t kMostNamed = 4;
  std::vector<std::string> keys;
  for (const Entry& entry : editor_.changes()) keys.push_back(entry.key);
  if (const std::size_t all = keys.size(); all > kMostNamed) {
    keys.resize(kMostNamed);
    keys.back() = fmt::format("{} more", all - kMostNamed + 1);
  }
  const auto save_first = [this, action] {
    after_saving_ = action;
    save_here();
  };
  question_ = {fmt::format("Save before {}?", doing),
               fmt::format("{} has unsaved changes{}{}.", editor_.origin().label(),
                           keys.empty() ? "" : " to ", spoken_list(keys, "and")),
               {{"Save", "S", save_first}, {"Discard", "D", action}}};
}

void Dialogs::open(const FileBrowser::Choose& choose) {
  requests_.add([this, choose] {
    browser_.emplace(FileBrowser::Purpose::open, shelf_.last_folder(), "",
                     [this, choose](const std::string& path) {
                       cancel();
                       choose(path);
                     });
  });
}

void Dialogs::browse_to_save() {
  const std::filesystem::path usual = editor_.usual_file();
  browser_.emplace(FileBrowser::Purpose::save, usual.has_parent_path() ? usual.parent_path() : ".",
                   usual.filename(), [this](const std::string& path) { save_to(path); });
}

void Dialogs::save_here() {
  editor_.origin().file.empty() ? browse_to_save() : write_unless_taken(editor_.origin().file);
}

void Dialogs::save() {
  requests_.add([this] { save_here(); });
}

void Dialogs::save_as() {
  requests_.add([this] { browse_to_save(); });
}

void Dialogs::save_to(const std::string& path) {
  requests_.add([this, path] { write_unless_taken(path); });
}

void Dialogs::write_unless_taken(std::string path) {
  if (!lower_case(path).ends_with(".toml") && path != editor_.origin().file) path += ".toml";
  const std::string_view why = editor_.what_saving_replaces(path);
  if (why.empty()) return write(path);
  question_ = {
      "Replace it?", fmt::format("{} {}.", path, why), {{"Replace", "R", [this, path] { write(path); }}}};
}

void Dialogs::write(const std::string& path) {
  try {
    editor_.save(path);
  } catch (const Error&) {
    // Another name may do.
    if (!browser_) browse_to_save();
    throw;
  }
  shelf_.keep(editor_.origin());
  browser_.reset();
  if (after_saving_) std::exchange(after_saving_, nullptr)();
}

void Dialogs::answer(std::size_t index) {
  requests_.add([this, index] {
    if (const std::optional<Question> asked = std::exchange(question_, std::nullopt))
      asked->answers.at(index).act();
  });
}

void Dialogs::cancel() {
  requests_.add([this] {
    question_ ? question_.reset() : browser_.reset();
    if (!any()) after_saving_ = nullptr;
  });
}

void Dialogs::press_key(std::string_view key) {
  if (key == "Escape") return cancel();
  if (!question_) return;
  if (key == "Return" || key == "Keypad Enter") return answer(0);
  for (std::size_t index = 0; index < question_->answers.size(); ++index) {
    if (question_->answers[index].key == key) answer(index);
  }
}

}  // namespace panelscope::ui
