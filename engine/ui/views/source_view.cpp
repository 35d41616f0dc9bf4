#include <fmt/core.h>

#include <filesystem>

#include "engine/loader/panel_file.hpp"
#include "engine/media/patterns/patterns.hpp"
#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

std::string without_folder(const std::string& name) {
  return std::filesystem::path(name).filename().string();
}

void pick_panel(Subject& subject, const Panel& panel) {
  const std::vector<std::string> names = builtin_panel_names();
  row_label("Panel");
  if (const auto picked = choose("##panel", without_folder(panel.name), names))
    subject.open_panel(names[*picked]);
  hint(panel.description);
}

void pick_input(Subject& subject, const std::string& input_name, std::string& typed_path) {
  std::vector<std::string> names;
  std::vector<std::string> hints;
  for (const PatternInfo& pattern : all_patterns()) {
    names.emplace_back(pattern.example);
    hints.emplace_back(pattern.description);
  }
  row_label("Input");
  if (const auto picked = choose("##input", without_folder(input_name), names, hints))
    subject.open_input(names[*picked]);
  row_label("Open");
  if (text_field("##path", "type or drop a file", typed_path) && !trimmed(typed_path).empty())
    subject.open_file(std::string(trimmed(typed_path)));
  hint(
      "Any INPUT of the command line, a panel's .toml file, or a driver's source with its start-up sequence. "
      "Enter opens it");
}

void pick_speed(Pacer& pacer) {
  const auto name = [](int slowdown) { return slowdown == 1 ? "real time" : fmt::format("1/{}", slowdown); };
  std::vector<std::string> names(kSlowdowns.size());
  std::ranges::transform(kSlowdowns, names.begin(), name);
  row_label("Speed");
  if (const auto picked = choose("##speed", name(pacer.slowdown()), names))
    pacer.set_slowdown(kSlowdowns[*picked]);
}

}  // namespace

void source_view(Subject& subject, const Playback& playback, std::string& typed_path) {
  pick_panel(subject, playback.panel());
  pick_input(subject, playback.input_name(), typed_path);
}

void look_view(Look& look) {
  const std::vector<std::string> names = kViewNames.all();
  std::vector<std::string> hints(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) hints[i] = describe(static_cast<View>(i));
  row_label("View");
  const float button = 3.4F * ImGui::GetFontSize();
  ImGui::SetNextItemWidth(-button - ImGui::GetStyle().ItemSpacing.x);
  if (const auto picked = choose("##view", std::string(kViewNames[look.view]), names, hints))
    look.view = static_cast<View>(*picked);
  ImGui::SameLine();
  if (lit_button("Lens", look.magnify, button)) look.magnify = !look.magnify;
  hint("A magnifier at the cursor, which shows the subpixels (Z)");
}

void comparison_view(Subject& subject, Comparison* comparison) {
  using Against = Comparison::Against;
  const std::array<std::string, 3> names{"off", "keep these as B", "ideal picture"};
  const std::array<std::string, 3> hints{"One panel",
                                         "B keeps the present settings, and what you change goes to A (B)",
                                         "B is the input as the target curve would show it"};
  const std::array<std::optional<Against>, 3> choices{std::nullopt, Against::kept, Against::ideal};
  row_label("A/B");
  if (const auto picked =
          choose("##against", comparison == nullptr ? "off" : std::string(comparison->name()), names, hints))
    subject.compare(choices[*picked]);
  if (comparison == nullptr) return;

  const auto name = [](int gain) { return gain == 0 ? "split" : fmt::format("difference x{}", gain); };
  std::vector<std::string> ways{name(0)};
  for (const int gain : kGains) ways.push_back(name(gain));
  row_label("Show");
  if (const auto picked = choose("##way", name(comparison->difference ? comparison->gain : 0), ways)) {
    comparison->difference = *picked > 0;
    if (*picked > 0) comparison->gain = kGains[*picked - 1];
  }
}

void transport_view(Pacer& pacer, Subject& subject, bool& show_help) {
  pick_speed(pacer);
  const float room = ImGui::GetContentRegionAvail().x - 3 * ImGui::GetStyle().ItemSpacing.x;
  const auto button = [&](const char* label, float share, std::string_view help) {
    const bool pressed = ImGui::Button(label, {std::floor(share * room), 0});
    hint(help);
    return pressed;
  };
  if (button(pacer.paused() ? "Run###pause" : "Pause###pause", 0.25F, "Space"))
    pacer.set_paused(!pacer.paused());
  ImGui::SameLine();
  if (button("Step", 0.22F, "One frame on (Right)")) pacer.step();
  ImGui::SameLine();
  if (button("Capture", 0.31F, "Save this view of the whole glass as a PNG (C)")) subject.capture();
  ImGui::SameLine();
  if (button(show_help ? "Back###help" : "Help###help", 0.22F, "The keys (H)")) show_help = !show_help;
}

}  // namespace panelscope::ui
