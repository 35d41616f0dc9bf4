// What is on show: which panel, input or gallery case, what it is compared with, and whether it may flash.
#pragma once

#include <optional>
#include <string>

#include "engine/ui/model/files/dialogs.hpp"
#include "engine/ui/model/trace/advice.hpp"

namespace panelscope::ui {

class Subject {
 public:
  /// The parts of the model that it works on.
  struct Parts {
    Playback& playback;
    PanelEditor& editor;
    Requests& requests;
    Dialogs& dialogs;
    Shelf& shelf;
    Look& look;
    Navigation& navigation;
  };

  /// `first` is the running input, whose files were read at `read_at`. Its options are also those that every
  /// other trace starts with.
  Subject(Parts parts, const OwnInput& first, FileWatch::Time read_at);

  // These are requests. Those that would drop unsaved changes ask first.
  void open_panel(const std::string& name_or_file);
  /// By its place in `Shelf::panel_labels`.
  void pick_panel(std::size_t place);
  /// A trace chooses its own panel, unless the user has named one.
  void open_input(const std::string& name);
  /// Gives the panel the start-up sequence in a driver's source. A panel with no controller makes way for the
  /// module that it is for.
  void open_init(const std::string& path, const InitOptions& options = {});
  /// By the end of its name a panel or a start-up sequence, and otherwise an input.
  void open_file(const std::string& path);
  void open_case(GalleryChoice choice);
  /// Starts the open trace again, from the first frame that begins at this time if one is given. That frame
  /// gets the number `frame`.
  void play_from(std::optional<Picoseconds> time, std::int64_t frame = 0);
  /// `signal` as `--map` takes it; with none, the pin is looked for again. It is a change of the panel.
  void map_pin(const std::string& pin, const std::string& signal);
  /// An option of a trace with no value is taken back.
  void take(const Advice& advice);
  /// Nothing ends the comparison. `kept` makes the present settings B's.
  void compare(std::optional<Comparison::Against> against);
  /// With a panel that differs in its start-up sequence.
  void compare_with(const Panel& b);

  /// Requests whatever has changed on disk to be read again, and a trace that had no pins to be tried on a
  /// panel that has changed. It is to be called a few times a second.
  void look_for_changes();

  /// Its `shown` is null if no case is open.
  [[nodiscard]] GalleryChoice gallery_case() const { return case_; }
  /// Null unless the input is a running program.
  [[nodiscard]] const live::Feed* feed() const;
  [[nodiscard]] bool compares_with_cure() const;
  /// Whether the chosen view would flash, and the user has not agreed to that.
  [[nodiscard]] bool warns_of_flashing() const;
  /// For as long as this case is open.
  void allow_flashing() { flashing_allowed_ = true; }
  /// The chosen view, or the steady one that stands in for it.
  [[nodiscard]] View shown_view() const;

 private:
  /// A start-up sequence that could not be read, and that advice may be about.
  struct UnreadInit {
    std::string path;
    InitOptions options;
  };

  void ask_for_panel(const PanelOrigin& origin, const std::function<void()>& then = {});
  void show_panel(const PanelOrigin& origin);
  void reload_panel(PanelOrigin origin, const std::string& news);
  void read_init(const std::string& path, const InitOptions& options);
  [[nodiscard]] OwnInput own_input(const std::string& name) const;
  void choose_panel_and_show(OwnInput input);
  void show_input(const OwnInput& input);
  void show_unread(const OwnInput& input, const std::exception& why);
  void set_input(const OwnInput& own, std::shared_ptr<Input> input);
  void enter_case(GalleryChoice choice);
  void show_case(GalleryChoice choice);

  Playback& playback_;
  PanelEditor& editor_;
  Requests& requests_;
  Dialogs& dialogs_;
  Shelf& shelf_;
  Look& look_;
  Navigation& navigation_;
  TraceOptions usual_trace_;
  FileWatch input_watch_;
  /// Whether the input is a trace whose pins were not found.
  bool unread_ = false;
  std::optional<UnreadInit> unread_init_;
  /// The input that was on show when the user last picked a panel. If it is a trace, it keeps that panel.
  std::string picked_for_;
  GalleryChoice case_;
  /// Whether the panel is that of a case that flashes. It stays so when another input ends the case.
  bool flashes_ = false;
  bool flashing_allowed_ = false;
};

}  // namespace panelscope::ui
