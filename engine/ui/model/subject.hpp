// What is on show: which panel, input or gallery case, what it is compared with, and whether it may flash.
#pragma once

#include <optional>
#include <string>

#include "engine/ui/model/panel_editor.hpp"

namespace panelscope::ui {

class Subject {
 public:
  /// `trace` is for every trace that is opened.
  Subject(Playback& playback, PanelEditor& editor, Requests& requests, Look& look, Navigation& navigation,
          TraceOptions trace);

  // These are requests.
  void open_panel(const std::string& name_or_file);
  void open_input(const std::string& name);
  /// Gives the panel the start-up sequence in a driver's source. A panel with no controller makes way for the
  /// module that it is for.
  void open_init(const std::string& path);
  /// Starts the open trace again: of a controller's bus, from this time if one is given.
  void play_from(std::optional<Picoseconds> time);
  /// By the end of its name a panel or a start-up sequence, and otherwise an input.
  void open_file(const std::string& path);
  void open_case(GalleryChoice choice);
  /// Nothing ends the comparison. `kept` makes the present settings B's.
  void compare(std::optional<Comparison::Against> against);
  /// With a panel that differs in its start-up sequence.
  void compare_with(const Panel& b);
  /// Writes the chosen view of the whole glass to the first free panelscope-NNNN.png.
  void capture();

  /// Its `shown` is null if no case is open.
  [[nodiscard]] GalleryChoice gallery_case() const { return case_; }
  [[nodiscard]] bool compares_with_cure() const;
  /// Whether the chosen view would flash, and the user has not agreed to that.
  [[nodiscard]] bool warns_of_flashing() const;
  /// For as long as this case is open.
  void allow_flashing() { flashing_allowed_ = true; }
  /// The chosen view, or the steady one that stands in for it.
  [[nodiscard]] View shown_view() const;

 private:
  void show_panel(const Panel& panel);
  void enter_case(GalleryChoice choice);
  void show_case(GalleryChoice choice);

  Playback& playback_;
  PanelEditor& editor_;
  Requests& requests_;
  Look& look_;
  Navigation& navigation_;
  TraceOptions trace_;
  GalleryChoice case_;
  /// Whether the panel is that of a case that flashes. It stays so when another input ends the case.
  bool flashes_ = false;
  bool flashing_allowed_ = false;
};

}  // namespace panelscope::ui
