#include "engine/ui/model/subject.hpp"

#include <fmt/format.h>

#include "engine/base/error.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/loader/start_up.hpp"
#include "engine/replay/bus/bus_commands.hpp"

namespace panelscope::ui {

Subject::Subject(Parts parts, const OwnInput& first, FileWatch::Time read_at)
    : playback_(parts.playback),
      editor_(parts.editor),
      requests_(parts.requests),
      dialogs_(parts.dialogs),
      shelf_(parts.shelf),
      look_(parts.look),
      navigation_(parts.navigation),
      usual_trace_(first.trace) {
  usual_trace_.opened = nullptr;
  usual_trace_.excerpt = {std::nullopt, Excerpt::kAll};
  shelf_.keep(editor_.origin());
  shelf_.keep(first);
  if (!first.kept) input_watch_.watch(input_files(first.name), read_at);
  if (!is_gallery_input(first.name)) return;
  enter_case(gallery_choice(first.name));
  navigation_.tab = "Gallery";
}

void Subject::show_panel(const PanelOrigin& origin) {
  editor_.open(origin);
  shelf_.keep(origin);
  picked_for_ = playback_.input_name();
  case_ = {};
  flashes_ = flashes_ && playback_.comparison() != nullptr;
  try {
    playback_.start_cold(nullptr);
  } catch (const Error& error) {
    // The panel is there, but the trace does not suit it.
    playback_.halt();
    requests_.report(error);
  }
}

void Subject::ask_for_panel(const PanelOrigin& origin, const std::function<void()>& then) {
  dialogs_.unless_unsaved("you open " + origin.label(), [this, origin, then] {
    show_panel(origin);
    if (!then) return;
    requests_.say({});
    then();
  });
}

void Subject::open_panel(const std::string& name_or_file) {
  requests_.add([this, name_or_file] { ask_for_panel(PanelOrigin::open(name_or_file)); });
}

void Subject::pick_panel(std::size_t place) {
  if (place >= shelf_.panels().size()) return open_panel(shelf_.panel_labels().at(place));
  requests_.add([this, origin = shelf_.panels()[place]] {
    PanelOrigin fresh = origin;
    fresh.read_again();
    ask_for_panel(fresh);
  });
}

void Subject::reload_panel(PanelOrigin origin, const std::string& news) {
  std::vector<std::string> lines = origin.read_again();
  const bool doubtful = lines.size() > 1;
  if (!news.empty()) lines.insert(lines.begin(), news);
  if (const std::size_t kept = editor_.rebase(origin); kept > 0)
    lines.push_back(
        fmt::format("Your {} kept on top of it",
                    kept == 1 ? "unsaved change is" : fmt::format("{} unsaved changes are", kept)));
  shelf_.keep(origin);
  if (playback_.pacer().paused()) playback_.settle_gradually();
  requests_.say({fmt::format("{}", fmt::join(lines, "\n")), doubtful});
}

void Subject::open_init(const std::string& path, const InitOptions& options) {
  requests_.add([this, path, options] { read_init(path, options); });
}

void Subject::read_init(const std::string& path, const InitOptions& options) {
  unread_init_ = {path, options};
  const bool own_trace = path == playback_.input_name();
  PanelOrigin origin = editor_.origin();
  origin.init = path;
  origin.init_options = options;
  if (own_trace) {
    const InitFile init =
        read_start_up(path, {model_for_init(playback_.panel(), path)}, own_input(path).trace);
    editor_.apply(changed(editor_.latest(), std::array{init_entry(init)}));
  } else if (has_controller(origin.panel)) {
    reload_panel(origin, "");
  } else {
    origin = {
        .panel = load_panel(module_for(read_start_up(path, options))), .init = path, .init_options = options};
    const std::vector<std::string> notes = origin.read_again();
    ask_for_panel(origin, [this, notes] {
      requests_.say({fmt::format("{}", fmt::join(notes, "\n")), notes.size() > 1});
    });
  }
  unread_init_.reset();
}

void Subject::open_file(const std::string& path) {
  if (lower_case(path).ends_with(".toml")) return open_panel(path);
  if (names_source_code(path) || (lower_case(path).ends_with(".txt") && !names_trace(path)))
    return open_init(path);
  open_input(path);
}

void Subject::look_for_changes() {
  if (dialogs_.any()) return;
  if (editor_.files_changed()) {
    requests_.add([this] { reload_panel(editor_.origin(), "Reloaded " + editor_.origin().label()); });
  }
  if (input_watch_.changed()) {
    requests_.add([this] {
      requests_.say({"Reloaded " + playback_.input_name()});
      choose_panel_and_show(own_input(playback_.input_name()));
    });
  } else if (unread_ && !playback_.halted() && !requests_.any()) {
    requests_.add([this] {
      playback_.halt();
      show_input(own_input(playback_.input_name()));
    });
  }
}

void Subject::enter_case(GalleryChoice choice) {
  if (choice.shown != case_.shown) flashing_allowed_ = false;
  case_ = choice;
  flashes_ = choice.shown->flashes;
}

void Subject::show_case(GalleryChoice choice) {
  const bool same_case = choice.shown == case_.shown;
  playback_.end_comparison();
  editor_.open({choice.panel()});
  input_watch_.watch({});
  unread_ = false;
  enter_case(choice);
  playback_.set_input_name(fmt::format("gallery:{}{}", choice.shown->name, choice.cured ? ":cured" : ""));
  if (!same_case) look_.view = choice.shown->view;
  // With no history to replay, a running panel shows the cure take hold.
  if (same_case && choice.shown->start_frame == 0 && !playback_.pacer().paused()) return;
  playback_.start_cold(case_.shown);
}

void Subject::open_case(GalleryChoice choice) {
  requests_.add([this, choice] {
    dialogs_.unless_unsaved("you open a case of the gallery", [this, choice] { show_case(choice); });
  });
}

void Subject::compare(std::optional<Comparison::Against> against) {
  requests_.add([this, against] {
    if (!against) return playback_.end_comparison();
    if (playback_.input().is_trace())
      throw Error("{}: A/B needs pictures, and this is a trace", playback_.input_name());
    const bool cured = against == Comparison::Against::cured;
    if (cured && case_.shown == nullptr) return;
    const auto start = [this, against, cured] {
      if (cured) show_case({case_.shown, false});
      playback_.start_comparison(*against,
                                 cured ? GalleryChoice{case_.shown, true}.panel() : playback_.panel());
      // Both get the same history, so that all that differs is due to their settings.
      playback_.start_cold(case_.shown);
    };
    cured ? dialogs_.unless_unsaved("the case starts again", start) : start();
  });
}

void Subject::compare_with(const Panel& b) {
  requests_.add([this, b] {
    playback_.start_comparison(Comparison::Against::other_init, b);
    playback_.start_cold(case_.shown);
  });
}

bool Subject::compares_with_cure() const {
  const Comparison* b = playback_.comparison();
  return b != nullptr && b->against() == Comparison::Against::cured;
}

bool Subject::warns_of_flashing() const {
  const View view = look_.view;
  const bool steady = view != View::light && view != View::polarity && view != View::voltage;
  const bool cured = case_.cured && playback_.comparison() == nullptr;
  return flashes_ && !flashing_allowed_ && !steady && !cured;
}

View Subject::shown_view() const {
  if (warns_of_flashing()) return View::mean;
  // A difference of two maps' colours would mean nothing.
  const Comparison* b = playback_.comparison();
  return b != nullptr && b->difference && look_.view != View::light ? View::mean : look_.view;
}

}  // namespace panelscope::ui
