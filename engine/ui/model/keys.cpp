#include "engine/ui/model/keys.hpp"

#include <fmt/core.h>

namespace panelscope::ui {
namespace {

/// The neighbour of `current` in a ring; the first item if it is not among them.
template <class Items, class Item>
typename Items::value_type neighbour(const Items& items, const Item& current, int direction) {
  const auto found = std::ranges::find(items, current);
  if (found == items.end()) return items.front();
  return items[(found - items.begin() + std::ssize(items) + direction) % std::ssize(items)];
}

void next_speed(Workbench& bench, int direction) {
  bench.playback.pacer().set_slowdown(neighbour(kSlowdowns, bench.playback.pacer().slowdown(), direction));
}

void next_view(Workbench& bench, int direction) {
  bench.look.view = *kViewNames.find(neighbour(kViewNames.names, kViewNames[bench.look.view], direction));
}

void next_panel(Workbench& bench, int direction) {
  const auto count = std::ssize(bench.shelf.panel_labels());
  const auto place = static_cast<std::ptrdiff_t>(bench.shelf.place_of(bench.editor.origin()).value_or(0));
  bench.subject.pick_panel((place + count + direction) % count);
}

void next_input(Workbench& bench, int direction) {
  bench.subject.open_input(neighbour(bench.shelf.input_names(), bench.playback.input_name(), direction));
}

void next_inversion(Workbench& bench, int direction) {
  const Inversion next =
      neighbour(inversions_of(bench.playback.panel()), bench.playback.panel().timing.inversion, direction);
  bench.editor.change("timing.inversion", std::string(kInversionNames[next]));
}

void nudge_level(Workbench& bench, int direction) {
  Panel panel = bench.playback.panel();
  const Knobs knobs = bench.editor.knobs();
  const double level = *parse_number(find_setting(editable_settings_of(panel), knobs.level.key)->text());
  bench.editor.change(std::string(knobs.level.key),
                      fmt::format("{:g}", level + knobs.level_step * direction));
}

void next_case(Workbench& bench, int direction) {
  std::vector<const GalleryCase*> cases;
  for (const GalleryCase& shown : gallery()) cases.push_back(&shown);
  bench.subject.open_case({neighbour(cases, bench.subject.gallery_case().shown, direction), false});
  bench.navigation.tab = "Gallery";
}

void toggle_cure(Workbench& bench, int /*direction*/) {
  if (const GalleryChoice choice = bench.subject.gallery_case(); choice.shown != nullptr)
    bench.subject.open_case({choice.shown, !choice.cured});
}

void toggle_comparison(Workbench& bench, int /*direction*/) {
  bench.subject.compare(bench.playback.comparison() == nullptr ? std::optional(Comparison::Against::kept)
                                                               : std::nullopt);
}

void toggle_difference(Workbench& bench, int /*direction*/) {
  if (Comparison* comparison = bench.playback.comparison()) comparison->difference = !comparison->difference;
}

void toggle_help(Workbench& bench, int /*direction*/) {
  bench.navigation.show_help = !bench.navigation.show_help || !bench.navigation.show_sidebar;
  bench.navigation.show_sidebar = true;
}

constexpr auto kShortcuts = std::to_array<Shortcut>({
    {"Space",
     "Pause or run",
     {"Space"},
     {},
     false,
     [](Workbench& bench, int) { bench.playback.pacer().set_paused(!bench.playback.pacer().paused()); }},
    {"Right",
     "Step one frame",
     {"Right", "."},
     {},
     true,
     [](Workbench& bench, int) { bench.playback.pacer().step(); }},
    {"M", "Next slow motion", {"M"}, {}, false, next_speed},
    {"V", "Next view", {"V"}, {}, false, next_view},
    {"P", "Next panel", {"P"}, {}, false, next_panel},
    {"N", "Next input", {"N"}, {}, false, next_input},
    {"I", "Next inversion", {"I"}, {}, false, next_inversion},
    {"Up, Down", "Vcom, or an STN's V0", {"Up"}, {"Down"}, true, nudge_level},
    {"G", "Next gallery case", {"G"}, {}, false, next_case},
    {"X", "Faulty or cured", {"X"}, {}, false, toggle_cure},
    {"T", "Tune Vcom", {"T"}, {}, false, [](Workbench& bench, int) { bench.jobs.start(vcom_task()); }},
    {"B", "A/B on or off", {"B"}, {}, false, toggle_comparison},
    {"D", "Split or difference", {"D"}, {}, false, toggle_difference},
    {"Z",
     "Magnifier",
     {"Z"},
     {},
     false,
     [](Workbench& bench, int) { bench.look.magnify = !bench.look.magnify; }},
    {"R", "Revert the settings", {"R"}, {}, false, [](Workbench& bench, int) { bench.editor.revert(); }},
    {"+, -",
     "Zoom",
     {"+", "=", "Keypad +"},
     {"-", "Keypad -"},
     true,
     [](Workbench& bench, int direction) { bench.look.camera.zoom_by(direction); }},
    {"1",
     "Pixel for pixel",
     {"1", "Keypad 1"},
     {},
     false,
     [](Workbench& bench, int) { bench.look.camera.set_zoom(1); }},
    {"F", "Fit the window", {"F", "0"}, {}, false, [](Workbench& bench, int) { bench.look.camera.fit(); }},
    {"[, ]",
     "Probe left, right",
     {"]"},
     {"["},
     true,
     [](Workbench& bench, int direction) { bench.inspection.move_probe(direction, 0); }},
    {"PgUp, PgDn",
     "Probe up, down",
     {"PageDown"},
     {"PageUp"},
     true,
     [](Workbench& bench, int direction) { bench.inspection.move_probe(0, direction); }},
    {"C",
     "Capture a PNG; with Shift, a clip",
     {"C"},
     {},
     false,
     [](Workbench& bench, int direction) { direction > 0 ? bench.shots.capture() : bench.shots.record(); }},
    {"S",
     "Sidebar on or off",
     {"S"},
     {},
     false,
     [](Workbench& bench, int) { bench.navigation.show_sidebar = !bench.navigation.show_sidebar; }},
    {"H, F1", "This help", {"H", "F1"}, {}, false, toggle_help},
    {"Q", "Quit", {"Q"}, {}, false, [](Workbench& bench, int) { bench.quit(); }},
    {"Ctrl+O", "Open a file", {"O"}, {}, false, [](Workbench& bench, int) { bench.browse(); }, true},
    {"Ctrl+S",
     "Save the panel; with Shift, as",
     {"S"},
     {},
     false,
     [](Workbench& bench, int direction) { direction > 0 ? bench.dialogs.save() : bench.dialogs.save_as(); },
     true},
    {"Ctrl+Z",
     "Undo; with Shift, redo",
     {"Z"},
     {},
     true,
     [](Workbench& bench, int direction) { direction > 0 ? bench.editor.undo() : bench.editor.redo(); },
     true},
    {"Ctrl+Y", "Redo", {"Y"}, {}, true, [](Workbench& bench, int) { bench.editor.redo(); }, true},
    {"Ctrl+Q", "Quit", {"Q", "W"}, {}, false, [](Workbench& bench, int) { bench.quit(); }, true},
});

}  // namespace

std::span<const Shortcut> shortcuts() { return kShortcuts; }

void press_key(Workbench& bench, KeyPress press) {
  const std::string_view key = press.key;
  if (key.empty()) return;
  if (bench.dialogs.any()) {
    if (!press.repeated) bench.dialogs.press_key(key);
    return bench.apply_requests();
  }
  // A text field has its own undo.
  if (press.typing && (!press.control || key == "Z" || key == "Y")) return;
  for (const Shortcut& shortcut : kShortcuts) {
    const bool back = std::ranges::count(shortcut.back, key) > 0;
    if ((!back && std::ranges::count(shortcut.keys, key) == 0) || shortcut.control != press.control ||
        (press.repeated && !shortcut.repeats))
      continue;
    // Where a key has its opposite, Shift may just be how the keyboard reaches it.
    const bool has_opposite = !shortcut.back.front().empty();
    shortcut.act(bench, back || (press.shift && !has_opposite) ? -1 : 1);
    bench.apply_requests();
    bench.editor.end_gesture();
  }
}

}  // namespace panelscope::ui
