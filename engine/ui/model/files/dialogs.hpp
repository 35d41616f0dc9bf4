// What the window has to ask before it goes on: a file's name, or whether work may be lost.
#pragma once

#include "engine/ui/model/files/file_browser.hpp"
#include "engine/ui/model/files/shelf.hpp"
#include "engine/ui/model/panel_editor.hpp"

namespace panelscope::ui {

struct Question {
  struct Answer {
    std::string label;
    /// As SDL names it.
    std::string key;
    std::function<void()> act;
  };

  std::string title;
  std::string text;
  /// Enter gives the first. Escape gives none, and cancels what led here.
  std::vector<Answer> answers;
};

class Dialogs {
 public:
  Dialogs(PanelEditor& editor, Requests& requests, Shelf& shelf)
      : editor_(editor), requests_(requests), shelf_(shelf) {}

  /// Runs `action` at once if no change would be lost, and else asks first. `doing` is as in "you quit".
  void unless_unsaved(const std::string& doing, const std::function<void()>& action);

  // These are requests.
  void open(const FileBrowser::Choose& choose);
  /// To the panel's own file, or else as `save_as`.
  void save();
  void save_as();
  /// Adds .toml if it is missing, and asks before it replaces another file.
  void save_to(const std::string& path);
  void answer(std::size_t index);
  void cancel();
  /// While one is open, it takes all keys.
  void press_key(std::string_view key);

  [[nodiscard]] bool any() const { return question_ || browser_; }
  /// It lies over the browser.
  [[nodiscard]] const std::optional<Question>& question() const { return question_; }
  [[nodiscard]] std::optional<FileBrowser>& browser() { return browser_; }

 private:
  void browse_to_save();
  void save_here();
  void write_unless_taken(std::string path);
  void write(const std::string& path);

  PanelEditor& editor_;
  Requests& requests_;
  Shelf& shelf_;
  std::optional<Question> question_;
  std::optional<FileBrowser> browser_;
  /// What waits for the panel to be saved.
  std::function<void()> after_saving_;
};

}  // namespace panelscope::ui
