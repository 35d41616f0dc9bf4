// The part of Subject that opens inputs, and changes how a trace is read.
#include <fmt/core.h>

#include "engine/base/error.hpp"
#include "engine/live/live_input.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/replay/opened_trace.hpp"
#include "engine/ui/model/subject.hpp"

namespace panelscope::ui {
namespace {

/// Stands for a trace whose pins were not found, so that the Pins tab can show its signals.
class UnreadTrace final : public Input {
 public:
  explicit UnreadTrace(TraceOptions options) : options_(std::move(options)) {}

  void settle(Simulator& /*simulator*/, Settling /*settling*/) override {}
  void advance(Simulator& /*simulator*/) override { throw Error("the trace's pins have not been found"); }
  [[nodiscard]] bool ready() const override { return false; }
  [[nodiscard]] bool has_end() const override { return true; }
  bool beyond_end() override { return true; }
  [[nodiscard]] std::string hash() const override { return {}; }
  [[nodiscard]] bool is_trace() const override { return true; }
  [[nodiscard]] const TraceOptions* trace_options() const override { return &options_; }

 private:
  TraceOptions options_;
};

/// False for an option that is not about a trace.
bool set_trace_option(TraceOptions& trace, const NamedOption& option) {
  const std::string& value = option.value;
  const std::string place = option.name + ' ' + value;
  if (option.name == "--min-pulse") {
    value.empty() ? trace.min_pulses.clear() : trace.min_pulses.push_back(value);
  } else if (option.name == "--back-porch") {
    trace.back_porch = value.empty() ? std::nullopt : std::optional(parse_back_porch(value));
  } else if (option.name == "--tick") {
    trace.tick_s = value.empty() ? std::nullopt : std::optional(parse_tick(value, place));
    trace.pixel_clock_hz.reset();
  } else if (option.name == "--pixel-clock") {
    trace.pixel_clock_hz = value.empty() ? std::nullopt : std::optional(parse_pixel_clock(value, place));
    trace.tick_s.reset();
  } else {
    return false;
  }
  return true;
}

/// Entries that take away what the panel says of the pin and of its single bits.
std::vector<Entry> unmapping(const Panel& panel, const std::string& pin) {
  std::vector<Entry> entries;
  for (const auto& [known, signal] : panel.map) {
    if (known.starts_with(pin) && known.find_first_not_of("0123456789", pin.size()) == std::string::npos)
      entries.push_back({"map." + known, "", panel.name});
  }
  return entries;
}

}  // namespace

OwnInput Subject::own_input(const std::string& name) const {
  const OwnInput* known = shelf_.input(name);
  return known != nullptr ? *known : OwnInput{name, usual_trace_};
}

const live::Feed* Subject::feed() const {
  const OwnInput* own = shelf_.input(playback_.input_name());
  return own == nullptr ? nullptr : own->feed.get();
}

void Subject::open_input(const std::string& name) {
  if (is_gallery_input(name)) {
    return requests_.add([this, name] {
      navigation_.tab = "Gallery";
      const GalleryChoice choice = gallery_choice(name);
      dialogs_.unless_unsaved("you open a case of the gallery", [this, choice] { show_case(choice); });
    });
  }
  requests_.add([this, name] {
    unread_init_.reset();
    OwnInput input = own_input(name);
    if (!input.kept) {
      if (name == "-") throw Error("-: standard input can only be named on the command line");
      // Any other way to read a pipe would wait for its first bytes, and freeze the window.
      input.feed = live::open_feed(name, playback_.panel());
      if (input.feed) input.kept = live::input_of(input.feed);
    }
    choose_panel_and_show(std::move(input));
  });
}

void Subject::choose_panel_and_show(OwnInput input) {
  const PanelOrigin& present = editor_.origin();
  if (input.kept || present.named || !present.init.empty() || input.name == picked_for_ ||
      !names_trace(input.name))
    return show_input(input);
  // What was given for a trace holds while it is read again, but not for another.
  const bool again = input.name == playback_.input_name();
  PanelOrigin chosen;
  try {
    if (again) chosen.settings = present.settings;
    std::vector<Entry> settings = chosen.settings;
    for (const auto& [pin, signal] : editor_.latest().map) {
      if (again) settings.push_back({"map." + pin, signal, "map." + pin});
    }
    chosen.panel = choose_panel(input.name, settings, input.trace);
  } catch (const Error& error) {
    return show_unread(input, error);
  }
  Panel same = chosen.panel;
  same.map = present.panel.map;
  if (same == present.panel && chosen.panel.map == editor_.latest().map) return show_input(input);
  dialogs_.unless_unsaved(fmt::format("the trace gets {}", chosen.panel.name), [this, chosen, input] {
    const std::shared_ptr<Input> opened =
        panelscope::open_input(input.name, chosen.panel, {input.trace, true});
    editor_.open(chosen);
    shelf_.keep(chosen);
    picked_for_.clear();
    flashes_ = false;
    set_input(input, opened);
    playback_.start_cold(nullptr);
  });
}

void Subject::show_input(const OwnInput& input) {
  std::shared_ptr<Input> opened = input.kept;
  try {
    if (!opened) opened = panelscope::open_input(input.name, playback_.panel(), {input.trace, true});
  } catch (const Error& error) {
    if (!names_trace(input.name)) throw;
    return show_unread(input, error);
  }
  set_input(input, opened);
  // A running panel shows how the crystal gets there.
  if (playback_.pacer().paused()) playback_.settle_gradually();
}

void Subject::show_unread(const OwnInput& input, const std::exception& why) {
  // A file that does not even have signals throws here, and what was on show goes on.
  trace::open_trace(input.name);
  set_input(input, std::make_shared<UnreadTrace>(input.trace));
  unread_ = true;
  playback_.halt();
  navigation_.tab = "Pins";
  requests_.report(why);
}

void Subject::set_input(const OwnInput& own, std::shared_ptr<Input> input) {
  flashes_ = flashes_ && (!case_.cured || playback_.comparison() != nullptr);
  case_ = {};
  unread_ = false;
  playback_.set_input(std::move(input), own.name);
  shelf_.keep(own);
  input_watch_.watch(own.kept ? std::vector<std::filesystem::path>{} : input_files(own.name));
}

void Subject::play_from(std::optional<Picoseconds> time, std::int64_t frame) {
  requests_.add([this, time, frame] {
    TraceOptions options = own_input(playback_.input_name()).trace;
    options.excerpt.from = time;
    playback_.resume_with(panelscope::open_input(playback_.input_name(), playback_.panel(), {options, true}),
                          frame);
    playback_.settle_gradually();
  });
}

void Subject::map_pin(const std::string& pin, const std::string& signal) {
  take({{{"--map", pin + '=' + signal}}});
}

void Subject::take(const Advice& advice) {
  requests_.add([this, advice] {
    OwnInput input = own_input(playback_.input_name());
    std::optional<UnreadInit> init;
    if (!advice.options.empty() && among(advice.options.front().name, "-p --init-name --define"))
      init = unread_init_;
    std::optional<PanelOrigin> other;
    std::vector<Entry> entries;
    for (const NamedOption& option : advice.options) {
      if (set_trace_option(input.trace, option)) continue;
      if (option.name == "-p") other = PanelOrigin::open(option.value);
      if (option.name == "--init-name" && init) init->options.name = option.value;
      if (option.name == "--define" && init) init->options.defines.push_back(option.value);
      if (option.name == "--set") entries.push_back(set_options({{option.value}}).front());
      if (option.name != "--map") continue;
      const Assignment given = split_assignment("--map", option.value, "PIN=SIGNAL");
      std::ranges::copy(unmapping(editor_.latest(), upper_case(given.name)),
                        std::inserter(entries, entries.begin()));
      entries.push_back({"map." + given.name, given.value, "--map " + option.value});
      // They would go before the panel's, which has them all too.
      input.trace.maps.clear();
    }
    const auto rest = [this, input, init] {
      if (init) return read_init(init->path, init->options);
      if (playback_.input().is_trace() && !input.kept) show_input(input);
    };
    if (!other) {
      editor_.apply(changed(editor_.latest(), entries));
      return rest();
    }
    other->panel = changed(other->panel, entries);
    other->settings = entries;
    ask_for_panel(*other, rest);
  });
}

}  // namespace panelscope::ui
