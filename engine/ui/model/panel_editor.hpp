// The settings of the running panel: changing them, going back, and saving them.
#pragma once

#include <string>
#include <vector>

#include "engine/glass/model/quick_model.hpp"
#include "engine/panel/violation.hpp"
#include "engine/ui/model/cell_solver.hpp"
#include "engine/ui/model/playback.hpp"
#include "engine/ui/model/requests.hpp"

namespace panelscope::ui {

class PanelEditor {
 public:
  PanelEditor(Playback& playback, Requests& requests);

  // These are requests.
  /// `value` as `--set` takes it. One that needs a new cell arrives a few turns later.
  void change(const std::string& key, const std::string& value);
  /// Back to the panel as it was opened.
  void revert();
  /// Adds .toml if it is missing. Unless `replace`, a file of that name becomes `file_in_the_way`.
  void save(std::string path, bool replace = false);

  // These act at once.
  void set_panel(const Panel& panel, const GlassModel* solved = nullptr);
  /// The same, and `revert` goes back to it.
  void open(const Panel& panel);
  /// Takes over a cell that has been solved.
  void poll();
  void say(std::string news) { requests_.say({std::move(news)}); }
  void keep_file_in_the_way() { file_in_the_way_.clear(); }

  [[nodiscard]] bool solving() const { return solver_.wanted().has_value(); }
  [[nodiscard]] const Panel& panel() const { return playback_.panel(); }
  [[nodiscard]] const Panel& opened_panel() const { return opened_; }
  [[nodiscard]] bool edited() const { return panel() != opened_; }
  [[nodiscard]] const GlassModel& model() const { return *playback_.simulator().model(); }
  /// The limits of its chips that the panel breaks.
  [[nodiscard]] const std::vector<Violation>& warnings() const { return warnings_; }
  [[nodiscard]] const GammaCurve& gamma() const { return gamma_; }
  [[nodiscard]] Knobs knobs() const { return kind_of(panel()).knobs(panel(), opened_); }
  [[nodiscard]] const std::string& file_in_the_way() const { return file_in_the_way_; }

 private:
  void study_panel();

  Playback& playback_;
  Requests& requests_;
  Panel opened_;
  CellSolver solver_;
  std::vector<Violation> warnings_;
  GammaCurve gamma_;
  std::string file_in_the_way_;
};

}  // namespace panelscope::ui
