#include "engine/ui/model/subject.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/emulator/capture.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/loader/start_up.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/replay/bus/bus_commands.hpp"

namespace panelscope::ui {

Subject::Subject(Playback& playback, PanelEditor& editor, Requests& requests, Look& look,
                 Navigation& navigation, TraceOptions trace)
    : playback_(playback),
      editor_(editor),
      requests_(requests),
      look_(look),
      navigation_(navigation),
      trace_(std::move(trace)) {
  // The time to start at is that of the first trace alone.
  trace_.excerpt = {std::nullopt, Excerpt::kAll};
  if (!is_gallery_input(playback.input_name())) return;
  enter_case(gallery_choice(playback.input_name()));
  navigation.tab = "Gallery";
}

void Subject::show_panel(const Panel& panel) {
  editor_.open(panel);
  case_ = {};
  flashes_ = flashes_ && playback_.comparison() != nullptr;
  playback_.start_cold(nullptr);
}

void Subject::open_panel(const std::string& name_or_file) {
  requests_.add([this, name_or_file] { show_panel(load_panel(name_or_file)); });
}

void Subject::open_init(const std::string& path) {
  requests_.add([this, path] {
    InitOptions options;
    if (has_controller(playback_.panel())) options.model = controller_of(playback_.panel()).model;
    const InitFile init =
        read_start_up(path, options, path == playback_.input_name() ? trace_ : TraceOptions{});
    const Entry entry = init_entry(init);
    show_panel(
        changed(options.model ? playback_.panel() : load_panel(module_for(init)), std::span(&entry, 1)));
    const std::vector<std::string> notes = notes_on(init, options.model);
    requests_.say({fmt::format("{}", fmt::join(notes, "\n")), notes.size() > 1});
  });
}

void Subject::play_from(std::optional<Picoseconds> time) {
  requests_.add([this, time] {
    TraceOptions options = trace_;
    options.excerpt = {time, Excerpt::kAll};
    playback_.set_input(panelscope::open_input(playback_.input_name(), playback_.panel(), {options, true}),
                        playback_.input_name());
    playback_.settle_gradually();
  });
}

void Subject::open_input(const std::string& name) {
  requests_.add([this, name] {
    // Opening a pipe waits for its first bytes, which would freeze the window.
    if (names_pipe(name))
      throw Error("{}: a pipe or standard input can only be named on the command line", name);
    if (is_gallery_input(name)) {
      navigation_.tab = "Gallery";
      return show_case(gallery_choice(name));
    }
    std::unique_ptr<Input> input = panelscope::open_input(name, playback_.panel(), {trace_, true});
    flashes_ = flashes_ && (!case_.cured || playback_.comparison() != nullptr);
    case_ = {};
    playback_.set_input(std::move(input), name);
    // A running panel shows how the crystal gets there.
    if (playback_.pacer().paused()) playback_.settle_gradually();
  });
}

void Subject::open_file(const std::string& path) {
  if (lower_case(path).ends_with(".toml")) return open_panel(path);
  if (names_source_code(path) || (lower_case(path).ends_with(".txt") && !names_trace(path)))
    return open_init(path);
  open_input(path);
}

void Subject::enter_case(GalleryChoice choice) {
  if (choice.shown != case_.shown) flashing_allowed_ = false;
  case_ = choice;
  flashes_ = choice.shown->flashes;
}

void Subject::show_case(GalleryChoice choice) {
  const bool same_case = choice.shown == case_.shown;
  playback_.end_comparison();
  editor_.open(choice.panel());
  enter_case(choice);
  playback_.set_input_name(fmt::format("gallery:{}{}", choice.shown->name, choice.cured ? ":cured" : ""));
  if (!same_case) look_.view = choice.shown->view;
  // With no history to replay, a running panel shows the cure take hold.
  if (same_case && choice.shown->start_frame == 0 && !playback_.pacer().paused()) return;
  playback_.start_cold(case_.shown);
}

void Subject::open_case(GalleryChoice choice) {
  requests_.add([this, choice] { show_case(choice); });
}

void Subject::compare(std::optional<Comparison::Against> against) {
  requests_.add([this, against] {
    if (!against) return playback_.end_comparison();
    if (playback_.input().is_trace())
      throw Error("{}: A/B needs pictures, and this is a trace", playback_.input_name());
    const bool cured = against == Comparison::Against::cured;
    if (cured && case_.shown == nullptr) return;
    if (cured) show_case({case_.shown, false});
    playback_.start_comparison(*against,
                               cured ? GalleryChoice{case_.shown, true}.panel() : playback_.panel());
    // Both get the same history, so that all that differs is due to their settings.
    playback_.start_cold(case_.shown);
  });
}

void Subject::compare_with(const Panel& b) {
  requests_.add([this, b] {
    playback_.start_comparison(Comparison::Against::other_init, b);
    playback_.start_cold(case_.shown);
  });
}

void Subject::capture() {
  requests_.add([this] {
    std::filesystem::path path;
    std::error_code ignored;
    for (int number = 1; path.empty() || exists(symlink_status(path, ignored)); ++number)
      path = fmt::format("panelscope-{:04}.png", number);
    write_file(path, encode_frame(playback_.glass(), {.view = look_.view}));
    requests_.say({"Saved " + absolute(path, ignored).string()});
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
