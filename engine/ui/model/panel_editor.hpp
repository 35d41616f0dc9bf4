// The settings of the running panel: changing them, going back and forth, and saving them.
#pragma once

#include <string>
#include <vector>

#include "engine/glass/model/quick_model.hpp"
#include "engine/panel/violation.hpp"
#include "engine/ui/model/cell_solver.hpp"
#include "engine/ui/model/files/file_watch.hpp"
#include "engine/ui/model/files/panel_origin.hpp"
#include "engine/ui/model/playback.hpp"
#include "engine/ui/model/requests.hpp"

namespace panelscope::ui {

class PanelEditor {
 public:
  /// `origin` is that of the running panel, whose files were read at `read_at`.
  PanelEditor(Playback& playback, Requests& requests, PanelOrigin origin, FileWatch::Time read_at);

  // These are requests.
  /// `value` as `--set` takes it. One that needs a new cell arrives a few turns later. Changes of one key are
  /// one step to undo, until `end_gesture`.
  void change(const std::string& key, const std::string& value);
  /// Back to the panel as it was opened or saved.
  void revert();
  void undo();
  void redo();

  // These act at once.
  /// As one step to undo.
  void apply(const Panel& panel);
  /// Another panel, with nothing to undo.
  void open(PanelOrigin origin);
  /// The same panel, read anew. The unsaved changes stay on top of it; it gives their number.
  std::size_t rebase(PanelOrigin origin);
  /// The file becomes the panel's own. It holds what differs from the panel that it extends.
  void save(const std::string& path);
  /// Takes over a cell that has been solved.
  void poll();
  void end_gesture() { gesture_.clear(); }
  void say(std::string news) { requests_.say({std::move(news)}); }
  /// As `FileWatch::changed`.
  bool files_changed() { return watch_.changed(); }

  [[nodiscard]] bool solving() const { return solver_.wanted().has_value(); }
  [[nodiscard]] const Panel& panel() const { return playback_.panel(); }
  /// The same, but with the changes that wait for their cell.
  [[nodiscard]] const Panel& latest() const { return solver_.wanted() ? *solver_.wanted() : panel(); }
  [[nodiscard]] const PanelOrigin& origin() const { return origin_; }
  [[nodiscard]] const Panel& opened_panel() const { return origin_.panel; }
  [[nodiscard]] bool unsaved() const { return latest() != origin_.panel; }
  [[nodiscard]] std::vector<Entry> changes() const;
  [[nodiscard]] bool can_undo() const { return !undone_by_.empty(); }
  [[nodiscard]] bool can_redo() const { return !redone_by_.empty(); }
  /// The name to offer for saving.
  [[nodiscard]] std::string usual_file() const;
  /// As in "exists", to follow the path. Empty if nothing would be lost.
  [[nodiscard]] std::string_view what_saving_replaces(const std::string& path) const;
  [[nodiscard]] const GlassModel& model() const { return *playback_.simulator().model(); }
  /// The limits of its chips that the panel breaks.
  [[nodiscard]] const std::vector<Violation>& warnings() const { return warnings_; }
  [[nodiscard]] const GammaCurve& gamma() const { return gamma_; }
  [[nodiscard]] Knobs knobs() const { return kind_of(panel()).knobs(panel(), origin_.panel); }

 private:
  void set_panel(const Panel& panel, const GlassModel* solved = nullptr);
  void study_panel();
  void add_step(Panel before);
  void travel(std::vector<Panel>& from, std::vector<Panel>& to, std::string_view verb);
  [[nodiscard]] bool is_own_file(const std::string& path) const;

  Playback& playback_;
  Requests& requests_;
  PanelOrigin origin_;
  FileWatch watch_;
  CellSolver solver_;
  std::vector<Violation> warnings_;
  GammaCurve gamma_;
  /// The panels that undo and redo lead to, the next one last.
  std::vector<Panel> undone_by_;
  std::vector<Panel> redone_by_;
  /// The key that is being dragged.
  std::string gesture_;
};

/// The text of a file at `path` for a panel that came from `origin`. Throws Error if the panel extends that
/// file.
std::string text_to_save(Panel panel, const PanelOrigin& origin, const std::string& path);

}  // namespace panelscope::ui
