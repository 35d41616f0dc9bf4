#include "engine/ui/keys.hpp"

#include <SDL_keycode.h>
#include <fmt/core.h>

#include "engine/media/patterns/patterns.hpp"
#include "engine/panel/panel_file.hpp"

namespace panelscope::ui {
namespace {

/// The neighbour of `current` in a ring; the first item if it is not among them.
template <class Items, class Item>
typename Items::value_type neighbour(const Items& items, const Item& current, int direction) {
  const auto found = std::ranges::find(items, current);
  if (found == items.end()) return items.front();
  return items[(found - items.begin() + std::ssize(items) + direction) % std::ssize(items)];
}

void next_speed(State& state, int direction) {
  state.pacer.set_slowdown(neighbour(kSlowdowns, state.pacer.slowdown(), direction));
}

void next_view(State& state, int direction) {
  state.view = *kViewNames.find(neighbour(kViewNames.names, kViewNames[state.view], direction));
}

void next_panel(State& state, int direction) {
  state.open_panel(neighbour(builtin_panel_names(), state.panel().name, direction));
}

void next_pattern(State& state, int direction) {
  std::vector<std::string> names;
  for (const PatternInfo& pattern : all_patterns()) names.emplace_back(pattern.example);
  state.open_input(neighbour(names, state.input_name(), direction));
}

void next_inversion(State& state, int direction) {
  const Inversion next = neighbour(state.panel().inversions(), state.panel().timing.inversion, direction);
  state.change("timing.inversion", std::string(kInversionNames[next]));
}

void nudge_level(State& state, int direction) {
  const Panel& panel = state.panel();
  if (panel.passive())
    return state.change("bias.v0_v", fmt::format("{:g}", panel.bias.v0_v + 0.1 * direction));
  state.change("vcom.offset_mv", fmt::format("{:g}", panel.vcom.offset_mv + 10 * direction));
}

void next_case(State& state, int direction) {
  std::vector<const GalleryCase*> cases;
  for (const GalleryCase& shown : gallery()) cases.push_back(&shown);
  state.open_case({neighbour(cases, state.gallery_case().shown, direction), false});
  state.tab = "Gallery";
}

void toggle_cure(State& state, int /*direction*/) {
  if (const GalleryChoice choice = state.gallery_case(); choice.shown != nullptr)
    state.open_case({choice.shown, !choice.cured});
}

void toggle_comparison(State& state, int /*direction*/) {
  state.compare(state.comparison() == nullptr ? std::optional(Comparison::Against::kept) : std::nullopt);
}

void toggle_difference(State& state, int /*direction*/) {
  if (Comparison* comparison = state.comparison()) comparison->difference = !comparison->difference;
}

void toggle_help(State& state, int /*direction*/) {
  state.show_help = !state.show_help || !state.show_sidebar;
  state.show_sidebar = true;
}

constexpr auto kShortcuts = std::to_array<Shortcut>({
    {"Space",
     "Pause or run",
     {SDLK_SPACE},
     {},
     false,
     [](State& s, int) { s.pacer.set_paused(!s.pacer.paused()); }},
    {"Right", "Step one frame", {SDLK_RIGHT, SDLK_PERIOD}, {}, true, [](State& s, int) { s.pacer.step(); }},
    {"M", "Next slow motion", {SDLK_m}, {}, false, next_speed},
    {"V", "Next view", {SDLK_v}, {}, false, next_view},
    {"P", "Next panel", {SDLK_p}, {}, false, next_panel},
    {"N", "Next pattern", {SDLK_n}, {}, false, next_pattern},
    {"I", "Next inversion", {SDLK_i}, {}, false, next_inversion},
    {"Up, Down", "Vcom, or an STN's V0", {SDLK_UP}, {SDLK_DOWN}, true, nudge_level},
    {"G", "Next gallery case", {SDLK_g}, {}, false, next_case},
    {"X", "Faulty or cured", {SDLK_x}, {}, false, toggle_cure},
    {"T", "Tune Vcom", {SDLK_t}, {}, false, [](State& s, int) { s.start(vcom_task()); }},
    {"B", "A/B on or off", {SDLK_b}, {}, false, toggle_comparison},
    {"D", "Split or difference", {SDLK_d}, {}, false, toggle_difference},
    {"Z", "Magnifier", {SDLK_z}, {}, false, [](State& s, int) { s.magnify = !s.magnify; }},
    {"R", "Revert the settings", {SDLK_r}, {}, false, [](State& s, int) { s.revert(); }},
    {"+, -",
     "Zoom",
     {SDLK_PLUS, SDLK_EQUALS, SDLK_KP_PLUS},
     {SDLK_MINUS, SDLK_KP_MINUS},
     true,
     [](State& s, int direction) { s.camera.zoom_by(direction); }},
    {"1", "Pixel for pixel", {SDLK_1, SDLK_KP_1}, {}, false, [](State& s, int) { s.camera.set_zoom(1); }},
    {"F", "Fit the window", {SDLK_f, SDLK_0}, {}, false, [](State& s, int) { s.camera.fit(); }},
    {"[, ]",
     "Probe left, right",
     {SDLK_RIGHTBRACKET},
     {SDLK_LEFTBRACKET},
     true,
     [](State& s, int direction) { s.inspection.move_probe(direction, 0); }},
    {"PgUp, PgDn",
     "Probe up, down",
     {SDLK_PAGEDOWN},
     {SDLK_PAGEUP},
     true,
     [](State& s, int direction) { s.inspection.move_probe(0, direction); }},
    {"C", "Capture to a PNG", {SDLK_c}, {}, false, [](State& s, int) { s.capture(); }},
    {"S", "Sidebar on or off", {SDLK_s}, {}, false, [](State& s, int) { s.show_sidebar = !s.show_sidebar; }},
    {"H, F1", "This help", {SDLK_h, SDLK_F1}, {}, false, toggle_help},
    {"Q", "Quit", {SDLK_q}, {}, false, [](State& s, int) { s.quit = true; }},
});

}  // namespace

std::span<const Shortcut> shortcuts() { return kShortcuts; }

void press_key(State& state, std::int32_t key, bool shift, bool repeated) {
  if (key == SDLK_UNKNOWN) return;
  for (const Shortcut& shortcut : kShortcuts) {
    const bool back = std::ranges::count(shortcut.back, key) > 0;
    if ((!back && std::ranges::count(shortcut.keys, key) == 0) || (repeated && !shortcut.repeats)) continue;
    // Where a key has its opposite, Shift may just be how the keyboard reaches it.
    const bool has_opposite = shortcut.back.front() != SDLK_UNKNOWN;
    shortcut.act(state, back || (shift && !has_opposite) ? -1 : 1);
    state.apply_requests();
  }
}

}  // namespace panelscope::ui
